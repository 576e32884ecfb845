// Stands in for the iCE40's PLL with its input from the fabric: see SB_PLL40_PAD.

`default_nettype none

module SB_PLL40_CORE #(
    parameter [63:0] FEEDBACK_PATH = "SIMPLE",
    parameter [3:0] DIVR = 4'd0,
    parameter [6:0] DIVF = 7'd0,
    parameter [2:0] DIVQ = 3'd0,
    parameter [2:0] FILTER_RANGE = 3'd0
) (
    input  wire REFERENCECLK,
    output wire PLLOUTGLOBAL,
    output wire LOCK,
    input  wire RESETB,
    input  wire BYPASS
);

  SB_PLL40_PAD #(FEEDBACK_PATH, DIVR, DIVF, DIVQ, FILTER_RANGE) pll (
      .PACKAGEPIN  (REFERENCECLK),
      .PLLOUTGLOBAL(PLLOUTGLOBAL),
      .EXTFEEDBACK (1'b0),
      .LOCK        (LOCK),
      .RESETB      (RESETB),
      .BYPASS      (BYPASS)
  );

endmodule

`default_nettype wire
