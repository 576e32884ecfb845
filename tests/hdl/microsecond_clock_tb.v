module microsecond_clock_case #(parameter CLOCK_MHZ = 48, MICROSECONDS = 100);
  `include "bench.vh"

  wire [31:0] now;
  integer since_reset = 0;

  microsecond_clock #(CLOCK_MHZ) dut (.*);

  always @(posedge clk)
    if (!rst) begin
      check(now === since_reset / CLOCK_MHZ, "the time");
      since_reset <= since_reset + 1;
    end

  initial begin
    reset;
    repeat (CLOCK_MHZ * MICROSECONDS) @(posedge clk);
    verdict("counts microseconds");
    finished = 1'b1;
  end
endmodule

module microsecond_clock_tb;
  microsecond_clock_case #(48, 100) real_rate ();
  microsecond_clock_case #(3, 66000) into_the_upper_half ();
endmodule
