module microsecond_clock_case #(parameter CLOCK_MHZ = 48, MICROSECONDS = 100);
  `include "bench.vh"

  wire [31:0] now;
  wire tick_64_us, tick_128_us, tick_8192_us;
  integer since_reset = 0;

  microsecond_clock #(CLOCK_MHZ) dut (.*);

  always @(posedge clk)
    if (!rst) begin
      check(now === since_reset / CLOCK_MHZ, "the time");
      check(tick_64_us === (since_reset > 0 && since_reset % (64 * CLOCK_MHZ) == 0), "64 us");
      check(tick_128_us === (since_reset > 0 && since_reset % (128 * CLOCK_MHZ) == 0), "128 us");
      check(tick_8192_us === (since_reset > 1 && since_reset % (8192 * CLOCK_MHZ) == 1), "8192 us");
      since_reset <= since_reset + 1;
    end

  initial begin
    reset;
    repeat (CLOCK_MHZ * MICROSECONDS) @(posedge clk);
    end_test("counts microseconds");
    finished = 1'b1;
  end
endmodule

module microsecond_clock_tb;
  microsecond_clock_case #(48, 100) real_rate ();
  microsecond_clock_case #(3, 66000) into_the_upper_half ();
endmodule
