// The pin driver of a wall, for up to 256 keys. Each data pin feeds a chain of 74AHCT595 shift
// registers, which also translate to 5 V. They are shifted at the core's clock rate, or at a half,
// a quarter or an eighth of it, and are latched once in each slot.
//
// The chains' pins are driven from I/O registers. The shift clock idles high, falls as the data
// changes, and rises in the middle of the bit. A chain's second chip can therefore run on the
// inverted clock, and take its bit half a period before the first chip changes it.

`default_nettype none

module chained_pins #(
    parameter DATA_LINES = 16
) (
    input wire clk,
    input wire rst,

    // With the read jumper, `key_control` is high while a key may reply, and switches off the
    // drivers of its lines. Without the jumper, `key_control` is the keys' active-low select.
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

  // The 595s power up with random contents, so the keys get no clock until idle bits have filled
  // the chains. That takes 16 latches, because there is at least one shift between two latches.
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
