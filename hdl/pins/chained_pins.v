// The pin driver for up to 256 keys: each data pin feeds a chain of 74AHCT595s,
// which are the 5 V translators too. They are shifted at the core clock or a half,
// a quarter or an eighth of it, and latched once a key bit.
//
// Chain pins leave from I/O registers. The shift clock rests high, falls as the data
// changes, and rises in mid-bit. So a chain's second chip can run on the inverted
// clock, and take its bit half a period before the first chip changes it.

`default_nettype none

module chained_pins #(
    parameter DATA_LINES = 16
) (
    input wire clk,
    input wire rst,

    // The wiring can let a key answer: key_control releases it, and is not a select.
    input wire read_jumper,

    // From the port: see line_scanner.
    input  wire                  pin_shift,
    input  wire [DATA_LINES-1:0] pin_data,
    input  wire                  pin_latch,
    input  wire [           1:0] pin_pace,
    input  wire                  pin_clock,
    input  wire                  pin_select,
    input  wire                  pin_release,
    output wire                  pin_reply_clock,

    output wire [DATA_LINES-1:0] chain_data,
    output wire                  chain_shift,
    output wire                  chain_latch,
    inout  wire                  key_clock,
    output wire                  key_control
);

  localparam [5:0] REGISTERED = 6'b010101, DOUBLE_RATE = 6'b010001;

  reg shift_high = 1'b0, latching = 1'b0, clock_low = 1'b0, selected = 1'b0;
  reg [2:0] low_left;  // A bit for each further clock in which the shift clock is low.
  wire pads_off, reversed;

  // The 595s power up holding anything, so the keys are left alone until idle bits
  // have filled them: 16 shifts, one between each two latches.
  reg [4:0] latches;
  reg filled;

  wire shift_low = pin_shift || low_left[0] || rst;
  wire latch = !rst && (pin_latch || (latching && !pin_shift));

  assign key_clock = pads_off ? 1'bz : !clock_low;
  assign key_control = read_jumper ? reversed : !selected;
  assign pin_reply_clock = key_clock;

  always @(posedge clk) begin
    shift_high <= !shift_low || (pin_pace == 0 && !rst);
    low_left <= pin_shift ? {{2{&pin_pace}}, pin_pace[1]} : low_left >> 1;
    latching <= latch;
    if (pin_latch) {filled, latches} <= {filled || latches[4], latches + 1'b1};
    clock_low <= !pin_clock && filled;
    selected  <= pin_select;

    if (rst) {low_left, filled, latches, clock_low, selected} <= 11'd0;
  end

  line_turnaround #(
      .STARTS_RELEASED(1'b1)
  ) turnaround (
      .clk        (clk),
      .rst        (rst),
      .pin_release(pin_release || !filled),
      .pads_off   (pads_off),
      .reversed   (reversed)
  );

  /* verilator lint_off PINMISSING */
  SB_IO #(
      .PIN_TYPE(REGISTERED)
  ) data_pads[DATA_LINES-1:0] (
      .PACKAGE_PIN(chain_data),
      .OUTPUT_CLK (clk),
      .D_OUT_0    (pin_data)
  );

  SB_IO #(
      .PIN_TYPE(DOUBLE_RATE)
  ) shift_pad (
      .PACKAGE_PIN(chain_shift),
      .OUTPUT_CLK (clk),
      .D_OUT_0    (!shift_low),
      .D_OUT_1    (shift_high)
  );

  SB_IO #(
      .PIN_TYPE(REGISTERED)
  ) latch_pad (
      .PACKAGE_PIN(chain_latch),
      .OUTPUT_CLK (clk),
      .D_OUT_0    (latch)
  );
  /* verilator lint_on PINMISSING */

endmodule

`default_nettype wire
