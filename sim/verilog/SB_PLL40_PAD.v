// Stands in for the iCE40's PLL. The virtual board feeds it the output
// frequency, so it checks that the dividers would make the same from 12 MHz.

`default_nettype none

module SB_PLL40_PAD #(
    parameter FEEDBACK_PATH = "SIMPLE",
    parameter [3:0] DIVR = 4'd0,
    parameter [6:0] DIVF = 7'd0,
    parameter [2:0] DIVQ = 3'd0,
    parameter [2:0] FILTER_RANGE = 3'd0
) (
    input  wire PACKAGEPIN,
    output wire PLLOUTGLOBAL,
    output wire LOCK,
    input  wire RESETB,
    input  wire BYPASS
);

  localparam integer VCO_MHZ = 12 * ({25'd0, DIVF} + 1) / ({28'd0, DIVR} + 1);

  generate
    if (FEEDBACK_PATH != "SIMPLE" || VCO_MHZ < 533 || VCO_MHZ > 1066 || VCO_MHZ != 48 << DIVQ ||
        FILTER_RANGE != 1) begin : check
      the_PLL_must_make_48_MHz_from_12 stop ();
    end
  endgenerate

  assign PLLOUTGLOBAL = PACKAGEPIN;
  assign LOCK = RESETB && !BYPASS;

endmodule

`default_nettype wire
