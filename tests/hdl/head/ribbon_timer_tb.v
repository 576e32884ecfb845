module ribbon_timer_tb;
  `include "bench.vh"

  reg full_speed = 1'b0, in_gap = 1'b0, has_begun = 1'b0;
  wire begins, falls, rises, is_last_bit, is_gap, deselect;
  reg [1:0] rose = 2'b00, rose_last = 2'b00, asked = 2'b00;
  integer at = 0, length = 32, bytes = 0, gaps = 0, changes = 0;

  ribbon_timer dut (.*);

  always @(posedge clk)
    if (!rst && (has_begun || dut.phase != 0)) begin
      has_begun = 1'b1;
      check(begins === (at == 0), "a byte time has eight bits of the same length");
      if (at == 0) begin
        changes = changes + (length != (asked[1] ? 16 : 32));
        length  = asked[1] ? 16 : 32;
        in_gap  = bytes % 256 == 0;
        check(is_gap === in_gap, "the first byte time of every 256 is the gap");
        gaps  = gaps + in_gap;
        bytes = bytes + 1;
      end
      check(falls === (at % (length / 8) == 0), "a bit begins with a fall");
      check(rises === (at % (length / 8) == length / 16), "the clock rises in its middle");
      check(deselect === (in_gap && at >= length / 4 && at < 3 * length / 4), "the select pulse");
      if (rose[1]) check(is_last_bit === rose_last[1], "the eighth bit is the last");
      {rose, rose_last} = {rose[0], rises, rose_last[0], at >= 7 * length / 8};
      asked = {asked[0], full_speed};
      at = (at + 1) % length;
    end

  initial begin
    reset;
    wait (bytes == 260);
    check(gaps == 2 && changes == 0, "it has run at one speed");
    end_test("times bytes at half speed");

    full_speed <= 1'b1;
    wait (bytes == 520);
    check(gaps == 3 && changes == 1, "it has changed its speed once");
    end_test("times bytes at full speed");

    while (bytes < 1030) @(posedge clk) if (chance(10)) full_speed <= !full_speed;
    check(changes > 100, "it has changed its speed often");
    end_test("changes its speed only between bytes");
    finished = 1'b1;
  end
endmodule
