// Decides when a port's next transfer begins: a RUN from the host, or a refresh.
//
// RUN is the commit. It waits until the last transfer has left the pins, swaps
// the buffers and starts the next, and holds back all later commands meanwhile,
// so no key can show half a picture.
//
// A refresh needs no host, and goes first, so that an animation cannot starve
// it. Each RUN says whether refreshes may follow it, which lets the host keep
// them away from a command in parts, and from bytes that have no back buffer.

`default_nettype none
`include "protocol.vh"

module transfer_starter (
    input wire clk,
    input wire rst,
    input wire restart,       // Drops a RUN that waits.
    input wire refresh_tick,  // Once in IK_REFRESH_US.

    // Either may come only while `ready` is high.
    input  wire        run,
    input  wire        set_period,
    input  wire [11:0] argument,
    output wire        ready,

    // To the sequencer and the frame store.
    input  wire       busy,
    output reg        start,
    output wire [7:0] entry,      // Valid with `start`.
    output reg        swap,       // Only with `start`.
    output reg        refreshing  // From a refresh's `start` until `busy` has fallen.
);

  // `run_waiting` stays high through the swap, so the next write finds the new back buffer.
  reg run_waiting, run_done, run_swaps, run_starts, run_allows_refresh;
  reg [7:0] run_entry;

  reg refresh_allowed, refresh_due;
  reg [11:0] period;
  reg [12:0] ticks_left;  // Has run out when negative.
  reg period_set;

  wire free = !busy && !start && !run_done;
  wire run_goes = free && run_waiting && !refresh_due;

  assign ready = !run_waiting;
  assign entry = refreshing ? `IK_REFRESH_ENTRY : run_entry;

  always @(posedge clk) begin
    if (!run_waiting) begin
      run_entry <= argument[7:0];
      run_swaps <= argument[`IK_RUN_SWAP];
      run_starts <= !argument[`IK_RUN_ONLY_WAIT];
      run_allows_refresh <= argument[`IK_RUN_ALLOW_REFRESH];
    end
    run_waiting <= run || (run_waiting && !run_done);
    run_done <= run_goes;
    start <= (run_goes && run_starts) || (free && refresh_due);
    swap <= run_goes && run_starts && run_swaps;

    // The period counts from the end of a refresh, so slow keys leave the host its turn.
    if (set_period) period <= argument;
    period_set <= set_period;
    if (period_set || refreshing) ticks_left <= {1'b0, period};
    else if (refresh_tick && !ticks_left[12]) ticks_left <= ticks_left - 1'b1;

    if (run_goes) refresh_allowed <= run_allows_refresh;
    refresh_due <= refresh_allowed && ticks_left[12];
    if (free) refreshing <= refresh_due;

    if (rst || restart) run_waiting <= 1'b0;
    if (rst) {run_done, start, refresh_allowed, refresh_due, refreshing} <= 5'd0;
  end

endmodule

`default_nettype wire
