`include "protocol.vh"

module transfer_starter_tb;
  `include "bench.vh"
  `include "steps.vh"

  localparam TICK = 50, LENGTH = 30, ALLOW = 1 << `IK_RUN_ALLOW_REFRESH, SWAP = 1 << `IK_RUN_SWAP;

  reg restart = 1'b0;
  wire start, swap, refreshing;
  wire [7:0] entry;
  integer left = 0, runs = 0, refreshes = 0;
  wire busy = left > 0;

  transfer_starter dut (.refresh_tick(cycles % TICK == 0), .run(step && step_is[`IK_COMMAND_RUN]),
      .set_period(step && step_is[`IK_COMMAND_REFRESH]), .argument(step_argument), .*);

  always @(posedge clk)
    if (!rst) begin
      left <= start ? LENGTH : left - busy;
      if (start) begin
        check(!busy, "one transfer at a time");
        check(refreshing ? entry === `IK_REFRESH_ENTRY && !swap : entry === 7 && swap, "its kind");
        refreshes = refreshes + refreshing;
        runs = runs + !refreshing;
      end
    end

  task expect_refreshes_in(input integer ticks, input integer count);
    begin
      repeat (2 * LENGTH) @(posedge clk);
      refreshes = 0;
      repeat (ticks * TICK) @(posedge clk);
      check(refreshes == count, "the number of refreshes");
    end
  endtask

  initial begin
    reset;
    command(`IK_COMMAND_REFRESH, 3);
    command(`IK_COMMAND_RUN, SWAP | 7);
    expect_refreshes_in(20, 0);
    command(`IK_COMMAND_RUN, ALLOW | SWAP | 7);
    repeat (8 * TICK) @(posedge clk);
    expect_refreshes_in(40, 10);
    end_test("refreshes at its period, once a run has allowed it");

    restart <= 1'b1;
    @(posedge clk) restart <= 1'b0;
    expect_refreshes_in(40, 10);
    end_test("goes on when a new host comes");

    {runs, refreshes} = 0;
    repeat (100) command(`IK_COMMAND_RUN, ALLOW | SWAP | 7);
    command(`IK_COMMAND_RUN, 1 << `IK_RUN_ONLY_WAIT);
    command(`IK_COMMAND_KEY, 0);
    check(runs == 100 && refreshes >= 10 && !busy, "neither starves the other");
    expect_refreshes_in(20, 0);
    end_test("shares the port with a busy host, and stops at a wait");
    finished = 1'b1;
  end
endmodule
