module serialiser_tb;
  `include "bench.vh"

  reg tick = 1'b0, ticked = 1'b0, framed = 1'b0, word_valid = 1'b0;
  reg word_is_literal, word_is_nibble, word_even;
  reg [7:0] word_literal;
  reg [9:0] word_address;
  wire word_ready, next_from_buffer, slot_active, slot_from_buffer, slot_is_parity, slot_level;
  wire [11:0] slot_address;

  // The log has a character for each slot: 0 or 1 for a constant, E or O for parity, and a to h for
  // bits 0 to 7 of byte 5. A dot stands for a pause between words.
  reg [8*40-1:0] slots = 0;
  reg paused = 1'b0;
  wire [7:0] letter = slot_from_buffer ? "a" + slot_address[7:0] - 8'd40 :
      slot_is_parity ? (slot_level ? "O" : "E") : "0" + slot_level;

  serialiser dut (.*);

  always @(posedge clk) begin
    {ticked, tick} <= {tick, cycles % 6 == 0};
    if (ticked && !rst) begin
      if (slot_active) slots <= paused && slots != 0 ? {slots, ".", letter} : {slots, letter};
      else check(letter === "1", "data is high when idle");
      paused <= !slot_active;
    end
  end

  task send(input literal, input nibble, input even, input [9:0] value);
    begin
      {word_valid, word_is_literal, word_is_nibble, word_even} <= {1'b1, literal, nibble, even};
      {word_literal, word_address} <= {value[7:0], value};
      @(posedge clk);
      while (!word_ready) @(posedge clk);
      word_valid <= 1'b0;
    end
  endtask

  task expect_slots(input [8*40-1:0] expected);
    begin
      repeat (100) @(posedge clk);
      check(slots === expected, slots);
      slots <= 0;
    end
  endtask

  initial begin
    reset;
    send(1, 0, 0, 8'h47);
    send(0, 0, 0, 10);
    send(0, 1, 0, 10);
    send(0, 1, 0, 11);
    expect_slots({"01000111", "hgfedcba", "0000dcba", "0000hgfe"});
    end_test("sends bytes and nibbles back to back");

    framed <= 1'b1;
    send(1, 0, 1, 8'h55);
    send(0, 0, 0, 10);
    expect_slots({"001010101E11", "0hgfedcbaO11"});
    end_test("frames words with start, parity and stop bits");
    finished = 1'b1;
  end
endmodule
