module pll_restarter_tb;
  `include "bench.vh"

  reg locked = 1'b0;
  wire pll_reset;
  integer pulses = 0, began = 0, ended = 0;

  pll_restarter dut (.*);

  always @(posedge pll_reset) begin
    if (pulses > 0) check(cycles - ended > 100 * 48, "twice the time to lock lies between");
    began = cycles;
    pulses = pulses + 1;
  end

  always @(negedge pll_reset)
    if (pulses > 0) begin
      check(cycles - began >= 48, "a reset lasts a microsecond");
      ended = cycles;
    end

  initial begin
    reset;
    repeat (20000) @(posedge clk);
    check(pulses == 3, "it tries again and again");
    locked <= 1'b1;
    repeat (20000) @(posedge clk);
    check(pulses == 3, "a locked PLL is left alone");
    locked <= 1'b0;
    repeat (200) @(posedge clk);
    check(pulses == 4, "until it loses its lock");
    end_test("resets the PLL only while it is not locked");
    finished = 1'b1;
  end
endmodule
