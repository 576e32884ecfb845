// Stands in for an iCE40 pad, in the registered modes that the boards use.

`default_nettype none

module SB_IO #(
    parameter [5:0] PIN_TYPE = 6'b000000,
    /* verilator lint_off UNUSEDPARAM */
    parameter [0:0] PULLUP = 1'b0
    /* verilator lint_on UNUSEDPARAM */
) (
    inout  wire PACKAGE_PIN,
    /* verilator lint_off UNUSEDSIGNAL */
    input  wire INPUT_CLK,
    input  wire OUTPUT_CLK,
    input  wire OUTPUT_ENABLE,
    input  wire D_OUT_0,
    input  wire D_OUT_1,
    /* verilator lint_on UNUSEDSIGNAL */
    /* verilator lint_off UNDRIVEN */
    output reg  D_IN_0
    /* verilator lint_on UNDRIVEN */
);

  localparam [1:0] NEVER = 2'b00, ALWAYS = 2'b01, WHEN_ENABLED = 2'b10;
  localparam [1:0] DOUBLE_RATE = 2'b00, REGISTERED = 2'b01, INVERTED = 2'b11;
  localparam [1:0] DRIVES = PIN_TYPE[5:4], OUTPUT = PIN_TYPE[3:2], INPUT = PIN_TYPE[1:0];

  generate
    if (INPUT == 2'b00) begin : registered_input
      always @(posedge INPUT_CLK) D_IN_0 <= PACKAGE_PIN;
    end

    if (DRIVES != NEVER) begin : driver
      reg  registered = 1'b0;
      wire level = registered ^ (OUTPUT == INVERTED);

      if (OUTPUT == DOUBLE_RATE) begin : double_rate
        always @(posedge OUTPUT_CLK or negedge OUTPUT_CLK)
          registered <= OUTPUT_CLK ? D_OUT_0 : D_OUT_1;
      end else if (OUTPUT == REGISTERED || OUTPUT == INVERTED) begin : single_rate
        always @(posedge OUTPUT_CLK) registered <= D_OUT_0;
      end else begin : unknown_output
        this_PIN_TYPE_has_no_model stop ();
      end

      if (DRIVES == ALWAYS) begin : always_on
        assign PACKAGE_PIN = level;
      end else if (DRIVES == WHEN_ENABLED) begin : switched
        assign PACKAGE_PIN = OUTPUT_ENABLE ? level : 1'bz;
      end else begin : unknown_enable
        this_PIN_TYPE_has_no_model stop ();
      end
    end
  endgenerate

endmodule

`default_nettype wire
