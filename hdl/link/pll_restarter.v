// Resets a PLL repeatedly until it locks. A PLL whose input clock starts late, or has stopped for a
// while, may not lock again by itself.

`default_nettype none

module pll_restarter #(
    // A reset comes every 2^PERIOD_BITS clocks, which must be well over the PLL's time to lock.
    parameter PERIOD_BITS = 13
) (
    input wire clk,
    input wire rst,

    input  wire locked,           // Asynchronous.
    output reg  pll_reset = 1'b0  // High for 64 clocks at a time.
);

  reg [PERIOD_BITS-1:0] unlocked_clocks;
  wire is_locked;

  synchroniser crossing (
      .clk(clk),
      .in (locked),
      .out(is_locked)
  );

  always @(posedge clk) begin
    unlocked_clocks <= rst || is_locked ? {PERIOD_BITS{1'b0}} : unlocked_clocks + 1'b1;
    pll_reset <= !rst && unlocked_clocks[PERIOD_BITS-1:6] == 1;
  end

endmodule

`default_nettype wire
