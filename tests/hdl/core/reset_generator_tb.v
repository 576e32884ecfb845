module reset_generator_tb;
  `include "bench.vh"

  reg clock_steady = 1'b0;
  wire in_reset;

  reset_generator dut (.clk(clk), .clock_steady(clock_steady), .rst(in_reset));

  initial begin
    #1 check(in_reset, "held before the first clock");
    repeat (2) begin
      repeat (50) @(posedge clk);
      check(in_reset, "held while the clock is unsteady");
      clock_steady <= 1'b1;
      repeat (16) @(posedge clk) check(in_reset, "held for 16 steady clocks");
      repeat (6) @(posedge clk);
      repeat (100) @(posedge clk) check(in_reset === 1'b0, "then released");
      clock_steady <= 1'b0;
    end
    end_test("follows the PLL's lock");
    finished = 1'b1;
  end
endmodule
