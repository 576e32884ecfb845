// Decides when a port's next transfer begins, for either a RUN from the host or a refresh.
//
// A RUN makes a commit visible. It waits until the last transfer has left the pins, swaps the
// buffers, and starts the next transfer. All later commands wait meanwhile, so no key can show half
// a picture.
//
// A refresh needs no host. It goes before a waiting RUN, so that an animation cannot starve it.
// Each RUN says whether refreshes may follow it. The host can thus prevent a refresh between the
// transfers of a key command that needs several, and while it writes bytes that have no back
// buffer.

`default_nettype none
`include "protocol.vh"

module transfer_starter (
    input wire clk,
    input wire rst,
    input wire restart,       // Drops a RUN that waits.
    input wire refresh_tick,  // High for one clock every IK_REFRESH_US.

    // `run` and `set_period` may come only while `ready` is high, and `argument` is valid with
    // them.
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

    // The period counts from the end of a refresh, so that even slow keys leave time for the host.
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
