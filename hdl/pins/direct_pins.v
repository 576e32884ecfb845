// The pin driver for keys that each have an FPGA pin of their own. Every line is driven from a
// register, so all change on the same clock edge.

`default_nettype none

module direct_pins #(
    parameter DATA_LINES = 16
) (
    input wire clk,
    input wire rst,

    // From the port: see line_scanner.
    input  wire                  pin_shift,
    input  wire [DATA_LINES-1:0] pin_data,
    input  wire                  pin_latch,
    input  wire                  pin_clock,
    input  wire                  pin_select,
    input  wire                  pin_release,
    output wire                  pin_reply_clock,
    output wire [DATA_LINES-1:0] pin_reply_data,

    // These are all high from configuration on, because a key would take a low level for a clock
    // edge or a start bit.
    inout  wire [DATA_LINES-1:0] key_data,
    inout  wire                  key_clock,
    output wire                  key_select_n,
    output wire                  key_direction  // High: towards the keys.
);

  // Inverted, because iCE40 registers power up low.
  reg [DATA_LINES-1:0] staged_low = {DATA_LINES{1'b0}};
  reg [DATA_LINES-1:0] data_low = {DATA_LINES{1'b0}};
  reg clock_low = 1'b0;
  reg selected = 1'b0;

  wire pads_off, reversed;

  assign key_data = pads_off ? {DATA_LINES{1'bz}} : ~data_low;
  assign key_clock = pads_off ? 1'bz : !clock_low;
  assign {key_select_n, key_direction} = ~{selected, reversed};
  assign {pin_reply_clock, pin_reply_data} = {key_clock, key_data};

  line_turnaround turnaround (
      .clk        (clk),
      .rst        (rst),
      .pin_release(pin_release),
      .pads_off   (pads_off),
      .reversed   (reversed)
  );

  always @(posedge clk) begin
    if (pin_shift) staged_low <= ~pin_data;
    if (pin_latch) data_low <= staged_low;
    clock_low <= !pin_clock;
    selected  <= pin_select;

    if (rst) {staged_low, data_low, clock_low, selected} <= {2 * DATA_LINES + 2{1'b0}};
  end

endmodule

`default_nettype wire
