// The pin driver for up to 256 keys: each data pin feeds a chain of 74AHCT595s,
// which are the 5 V translators too. They are shifted at the full core clock
// and latched once a key bit.
//
// Chain pins leave from I/O registers, and the shift clock rises in the middle
// of a data bit, which leaves the 595s' setup and hold 7 ns to spare each way.

`default_nettype none

module chained_pins #(
    parameter LANES = 16
) (
    input wire clk,
    input wire rst,

    // The wiring can let a key answer: key_control releases it, and is not a select.
    input wire read_jumper,

    // From the port: see line_scanner.
    input  wire             pin_shift,
    input  wire [LANES-1:0] pin_data,
    input  wire             pin_latch,
    input  wire             pin_clock,
    input  wire             pin_select,
    input  wire             pin_release,
    output wire             pin_reply_clock,

    output wire [LANES-1:0] chain_data,
    output wire             chain_shift,
    output wire             chain_latch,
    inout  wire             key_clock,
    output wire             key_control
);

  localparam [5:0] REGISTERED = 6'b010101, DOUBLE_RATE = 6'b010001;

  reg shifting = 1'b0, clock_low = 1'b0, selected = 1'b0;
  wire pads_off, reversed;

  // The 595s power up holding anything, so the keys are left alone for two latches.
  reg [1:0] latches;

  assign key_clock = pads_off ? 1'bz : !clock_low;
  assign key_control = read_jumper ? reversed : !selected;
  assign pin_reply_clock = key_clock;

  always @(posedge clk) begin
    shifting <= pin_shift;
    if (pin_latch) latches <= {latches[0], 1'b1};
    clock_low <= !pin_clock && latches[1];
    selected  <= pin_select;

    if (rst) {shifting, latches, clock_low, selected} <= 5'd0;
  end

  line_turnaround #(
      .STARTS_RELEASED(1'b1)
  ) turnaround (
      .clk        (clk),
      .rst        (rst),
      .pin_release(pin_release || !latches[1]),
      .pads_off   (pads_off),
      .reversed   (reversed)
  );

  /* verilator lint_off PINMISSING */
  SB_IO #(
      .PIN_TYPE(REGISTERED)
  ) data_pads[LANES-1:0] (
      .PACKAGE_PIN(chain_data),
      .OUTPUT_CLK (clk),
      .D_OUT_0    (pin_data)
  );

  SB_IO #(
      .PIN_TYPE(DOUBLE_RATE)
  ) shift_pad (
      .PACKAGE_PIN(chain_shift),
      .OUTPUT_CLK (clk),
      .D_OUT_0    (1'b0),
      .D_OUT_1    (shifting)
  );

  SB_IO #(
      .PIN_TYPE(REGISTERED)
  ) latch_pad (
      .PACKAGE_PIN(chain_latch),
      .OUTPUT_CLK (clk),
      .D_OUT_0    (pin_latch && !rst)
  );
  /* verilator lint_on PINMISSING */

endmodule

`default_nettype wire
