module line_scanner_case #(parameter ROWS = 1, USED = 1, SLOT = 6, PACE = 0);
  `include "bench.vh"

  wire [3:0] last_row = USED - 1;
  wire [1:0] pace = PACE;
  wire [1:0] pin_pace;
  integer last_move = 0;
  reg permanent_clock = 1'b0, one_row = 1'b0;
  reg [15:0] silent_lines = 16'd0;
  wire [3:0] target_row = USED / 2;
  wire tick = cycles % SLOT == SLOT - 1;
  wire clock_low = cycles % SLOT >= 2 && cycles % SLOT < SLOT - 1;
  reg slot_active = 1'b0, slot_from_buffer = 1'b0, slot_is_parity = 1'b0, slot_level = 1'b1;
  reg [11:0] slot_address = 12'd0;
  wire stream_read, pin_shift, pin_latch, pin_clock, in_flight;
  wire [3:0] stream_row;
  wire [15:0] plane = ~word[15:0];
  reg next_from_buffer = 1'b0;
  wire [15:0] pin_data;

  reg [63:0] memory[0:31], read_1, read_2, word;
  reg [255:0] chain, latched;
  reg [11:0] heard[0:255];
  reg [7:0] own_byte;
  reg clock_before = 1'b1;
  integer key, n, edges = 0;

  line_scanner #(16, ROWS, 4) dut (.*);

  always @(posedge clk) begin
    read_1 <= stream_read ? memory[{stream_row, slot_address[2]}] : 64'bx;
    {word, read_2} <= {read_2, read_1};

    if (pin_shift) chain <= {chain, pin_data};
    if (pin_latch) latched <= chain;
    if (!rst) check(!(pin_shift && pin_latch), "no shift during a latch");
    if (!rst && pin_shift)
      check(cycles - last_move == 1 << PACE && pin_pace == PACE, "a row a beat");
    if (!rst && pin_latch) check(cycles - last_move >= 2 << PACE, "two beats before a latch");
    if (!rst && (pin_shift || pin_latch)) last_move <= cycles;

    clock_before <= pin_clock;
    if (!rst && clock_before && !pin_clock) begin
      check(in_flight || permanent_clock, "in flight until the last edge");
      edges <= edges + 1;
      for (n = 0; n < 16 * USED; n = n + 1) heard[n] <= {heard[n], latched[n]};
    end
  end

  task slot(input active, input from_buffer, input is_parity, input level, input [2:0] address);
    begin
      next_from_buffer <= from_buffer;
      @(posedge clk);
      while (!tick) @(posedge clk);
      {slot_active, slot_from_buffer, slot_is_parity, slot_level, slot_address[2:0]} <=
          {active, from_buffer, is_parity, level, address};
    end
  endtask

  integer bit_number;
  initial begin
    reset;
    repeat (4) begin
      for (key = 0; key < 32; key = key + 1) memory[key] = {$random(seed), $random(seed)};
      slot(0, 0, 0, 1, 0);
      slot(1, 0, 0, 0, 0);
      for (bit_number = 7; bit_number >= 0; bit_number = bit_number - 1)
        slot(1, 1, 0, 0, bit_number);
      slot(1, 0, 1, 1, 0);
      repeat (2) slot(1, 0, 0, 1, 0);
      repeat (3) slot(0, 0, 0, 1, 0);
      for (key = 0; key < 16 * USED; key = key + 1) begin
        own_byte = {memory[key/16*2+1][key%16*4+:4], memory[key/16*2][key%16*4+:4]};
        check(heard[key] === {1'b0, own_byte, ~^own_byte, 2'b11}, "a key's own byte and parity");
      end
    end
    check(edges == 4 * 12 && !in_flight, "the clock runs only for words");
    end_test("gives every key its own bits in the same clocks");

    slot_address[11] <= 1'b1;
    slot(1, 1, 0, 0, 0);
    repeat (3) slot(0, 0, 0, 1, 0);
    for (key = 0; key < 16 * USED; key = key + 1)
    check(heard[key][0] === !memory[key/16*2][key%16], "a key's own bit of the plane");
    end_test("takes the extra bytes from their planes");

    {one_row, silent_lines} <= {1'b1, 16'hFFDF};
    repeat (12) slot(1, 0, 0, 0, 0);
    repeat (3) slot(0, 0, 0, 1, 0);
    for (key = 0; key < 16 * USED; key = key + 1)
    check(heard[key] === (key == 16 * target_row + 5 ? 12'h000 : 12'hFFF), "one key alone");
    end_test("holds all keys but the target high");

    {edges, permanent_clock} <= {32'd0, 1'b1};
    repeat (12) slot(0, 0, 0, 1, 0);
    check(edges >= 10 && heard[16*target_row+5][7:0] === 8'hFF, "idle bits are clocked");
    end_test("keeps a permanent clock running");
    finished = 1'b1;
  end
endmodule

module line_scanner_tb;
  line_scanner_case #(1, 1, 6) direct ();
  line_scanner_case #(16, 4, 6) four_deep ();
  line_scanner_case #(16, 16, 24) sixteen_deep ();
  line_scanner_case #(16, 16, 36, 1) half_pace ();
  line_scanner_case #(16, 9, 44, 2) quarter_pace ();
  line_scanner_case #(16, 1, 24, 3) slowest ();
endmodule
