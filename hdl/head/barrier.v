// Holds back the host's later envelopes until all ribbons have sent the earlier ones, and until a
// given time has passed since the last barrier. What follows a barrier therefore reaches all tiles
// at once, and at a pace that does not depend on the jitter of the host or of USB.

`default_nettype none

module barrier #(
    parameter CLOCK_MHZ = 48
) (
    input wire clk,
    input wire rst,

    // Both times are in microseconds, and are valid with `start`.
    input wire        start,
    input wire [15:0] interval,  // The least time from the end of the last barrier.
    input wire [15:0] settling,  // The least time from when the ribbons have sent everything.

    input  wire is_drained,
    output reg  is_waiting   // High from the clock after `start`.
);

  localparam [31:0] LAST_CLOCK = CLOCK_MHZ - 1;

  reg [5:0] clocks;
  reg [15:0] elapsed, least_elapsed, settling_left;  // `elapsed` stops at its highest value.
  reg has_settled;

  wire tick = clocks == LAST_CLOCK[5:0];
  wire ends = is_waiting && is_drained && has_settled && elapsed >= least_elapsed;

  always @(posedge clk) begin
    clocks <= tick ? 6'd0 : clocks + 1'b1;
    if (tick && !(&elapsed)) elapsed <= elapsed + 1'b1;
    // The first tick may come at once, so one more is counted than the settling time asks for.
    if (tick && is_drained) settling_left <= settling_left - 1'b1;
    if (tick && is_drained && settling_left == 16'd0) has_settled <= 1'b1;

    if (start) has_settled <= settling == 16'd0;
    if (start) {is_waiting, least_elapsed, settling_left} <= {1'b1, interval, settling};
    else if (ends) {is_waiting, clocks, elapsed} <= 23'd0;

    if (rst) {is_waiting, clocks, elapsed} <= {7'd0, 16'hFFFF};
  end

endmodule

`default_nettype wire
