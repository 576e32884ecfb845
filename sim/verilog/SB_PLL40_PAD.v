// Stands in for the iCE40's PLL. The virtual board supplies a clock that already has the output
// frequency, and this model passes it on. It checks that the dividers would give that frequency on
// a real chip: 48 MHz from 12, or with external feedback 60 MHz from 60.

`default_nettype none

module SB_PLL40_PAD #(
    parameter [63:0] FEEDBACK_PATH = "SIMPLE",
    parameter [3:0] DIVR = 4'd0,
    parameter [6:0] DIVF = 7'd0,
    parameter [2:0] DIVQ = 3'd0,
    parameter [2:0] FILTER_RANGE = 3'd0
) (
    input  wire PACKAGEPIN,
    output wire PLLOUTGLOBAL,
    /* verilator lint_off UNUSEDSIGNAL */
    input  wire EXTFEEDBACK,
    /* verilator lint_on UNUSEDSIGNAL */
    output wire LOCK,
    input  wire RESETB,
    input  wire BYPASS
);

  localparam SIMPLE = FEEDBACK_PATH == "SIMPLE";
  localparam integer IN_MHZ = SIMPLE ? 12 : 60, OUT_MHZ = SIMPLE ? 48 : 60;
  localparam integer LOOP_MHZ = IN_MHZ * ({25'd0, DIVF} + 1) / ({28'd0, DIVR} + 1);
  localparam integer VCO_MHZ = SIMPLE ? LOOP_MHZ : LOOP_MHZ << DIVQ;

  generate
    if (VCO_MHZ < 533 || VCO_MHZ > 1066 || VCO_MHZ != OUT_MHZ << DIVQ ||
        FILTER_RANGE != (SIMPLE ? 1 : 4)) begin : check
      the_PLL_would_not_make_this_clock stop ();
    end
  endgenerate

  // The wrapper of a board whose input clock can stop sets this by its hierarchical name.
  /* verilator lint_off SYNCASYNCNET */
  reg has_input = 1'b1;
  /* verilator lint_on SYNCASYNCNET */

  assign PLLOUTGLOBAL = PACKAGEPIN;

  generate
    if (SIMPLE) begin : on_an_oscillator
      assign LOCK = has_input && RESETB && !BYPASS;
    end else begin : on_a_clock_that_may_stop
      // The PLL locks 50 us after a reset during which its input clock ran, and stays locked until
      // that clock stops.
      localparam [11:0] LOCK_CLOCKS = 50 * 60;
      reg was_reset = 1'b0;
      reg [11:0] clocks = 12'd0;

      always @(posedge PACKAGEPIN or negedge has_input)
        if (!has_input) was_reset <= 1'b0;
        else if (!RESETB) was_reset <= 1'b1;

      always @(posedge PACKAGEPIN)
        if (!RESETB || !was_reset) clocks <= 12'd0;
        else if (clocks != LOCK_CLOCKS) clocks <= clocks + 1'b1;

      assign LOCK = was_reset && clocks == LOCK_CLOCKS && RESETB && !BYPASS;
    end
  endgenerate

endmodule

`default_nettype wire
