module barrier_case #(parameter MHZ = 48, SATURATE = 0);
  `include "bench.vh"

  reg start = 1'b0, is_drained = 1'b1;
  reg [15:0] interval, settling;
  wire is_waiting;
  integer ended_at = 0, since_last, since_drained, n;

  barrier #(MHZ) dut (.*);

  // Starts a barrier while the ribbons stay busy for some clocks, and times its end.
  task pass(input [15:0] interval_us, input [15:0] settling_us, input integer busy_clocks);
    begin
      check(is_waiting === 1'b0, "it does not wait unasked");
      {start, interval, settling, is_drained} = {1'b1, interval_us, settling_us, busy_clocks == 0};
      @(negedge clk) {start, interval, settling} = {1'b0, 32'bx};
      check(is_waiting, "it waits from the clock after the start");
      repeat (busy_clocks) @(negedge clk) check(is_waiting, "it waits for the ribbons");
      is_drained = 1'b1;
      for (since_drained = 0; is_waiting; since_drained = since_drained + 1) @(negedge clk);
      since_last = cycles - ended_at;
      ended_at   = cycles;
    end
  endtask

  initial begin
    reset;
    @(negedge clk) pass(65535, 0, 0);
    check(since_drained == 1, "the first barrier has no interval to wait for");
    pass(0, 0, 0);
    check(since_drained == 1, "no times, no wait");
    pass(0, 0, 200);
    check(since_drained == 1, "it ends as soon as the ribbons are drained");
    end_test("waits for the ribbons alone when it has no time to keep");

    for (n = 0; n < 10; n = n + 1) begin
      repeat (below(8 * MHZ)) @(negedge clk);
      pass(20, 0, below(8 * MHZ));
      check(since_last == 20 * MHZ + 1, "the interval does not depend on when it is asked for");
    end
    repeat (21 * MHZ) @(negedge clk);
    pass(20, 0, 0);
    check(since_drained == 1, "a late barrier ends at once");
    pass(20, 0, 0);
    check(since_last == 20 * MHZ + 1, "the next one does not make up for that");
    end_test("keeps the interval from the end of the last barrier");

    for (n = 0; n < MHZ + 4; n = n + 1) begin
      pass(0, 3, 4 * MHZ * (n % 2) + n);
      check(since_drained >= 3 * MHZ, "the settling time is a least time");
      check(since_drained <= 4 * MHZ + 1, "it is exceeded by a microsecond at most");
    end
    pass(30, 3, 0);
    check(since_last == 30 * MHZ + 1, "the longer of the two times decides");
    end_test("counts the settling time from when the ribbons are drained");

    if (SATURATE) begin
      repeat (65600 * MHZ) @(negedge clk);
      pass(65535, 0, 0);
      check(since_drained == 1, "the elapsed time has not wrapped");
      pass(65535, 65535, 0);
      check(since_drained >= 65535 * MHZ && since_drained <= 65536 * MHZ + 1, "the longest times");
      end_test("does not wrap after 65 ms");
    end
    finished = 1'b1;
  end
endmodule

module barrier_tb;
  barrier_case #(48, 0) real_clock ();
  barrier_case #(1, 1) slow_clock ();
endmodule
