// Configures tiles from the head's flash, through the SPI slave port of their FPGAs. The sequence
// is that of Lattice's FPGA-TN-02001. It serves all ribbons that need it at once, and the others
// keep running. A ribbon without a tile always needs it, so the attempts repeat, and a tile that is
// plugged in later is loaded by the next one.
//
// A bit takes four clocks, which makes 12 MHz. So loading also works on a ribbon that is too long
// for the full speed, and needs no setting from a host.

`default_nettype none
`include "protocol.vh"

module tile_loader #(
    parameter IMAGE_BYTES = `IK_TILE_IMAGE_BYTES,
    // These count bit times. The FPGA needs 1,200 us to clear its memory.
    parameter CLEARING_BITS = 16384,
    parameter RESTING_BITS = 1 << 20
) (
    input wire clk,
    input wire rst,

    input  wire [`IK_RIBBONS-1:0] needs_load,
    output reg  [`IK_RIBBONS-1:0] chosen,      // The ribbons of this attempt.
    output reg                    finished,    // High for one clock, while `chosen` is still valid.
    output reg                    has_loaded,  // The first attempt is over, or none was needed.

    // For the chosen ribbons.
    output wire tile_reset,
    output wire tile_deselect,
    output wire tile_sck,
    output reg  tile_mosi,

    output reg  flash_in_use = 1'b0,   // While this is low, a programmer may drive the flash.
    output reg  flash_select_n = 1'b1,
    output reg  flash_sck,
    output reg  flash_mosi,
    input  wire flash_miso
);

  localparam [2:0] REST = 0;  // Waits, and then until a ribbon needs loading.
  localparam [2:0] WAKE = 1;  // The head's own boot has left the flash asleep.
  localparam [2:0] RESET = 2;  // The flash wakes, while the tiles are still held in reset.
  localparam [2:0] CLEAR = 3;  // The tiles leave reset while selected, which makes them slaves.
  localparam [2:0] ADDRESS = 4;  // The read command, and a further clock for the first bit.
  localparam [2:0] LEAD_IN = 5;  // Eight clocks while the tiles are not selected.
  localparam [2:0] IMAGE = 6;
  localparam [2:0] LEAD_OUT = 7;  // Up to 100 clocks raise CDONE, and 49 more start the design.

  localparam [31:0] IMAGE_ADDRESS = `IK_TILE_IMAGE_ADDRESS;
  localparam [7:0] WAKE_COMMAND = 8'hAB;
  localparam [63:0] READ_COMMAND = {31'd0, 8'h03, IMAGE_ADDRESS[23:0], 1'b0};
  // Long enough for every ribbon without a tile to be noticed after the reset.
  localparam [19:0] FIRST_REST = 4095;

  function [19:0] last_bit_of(input [2:0] which);
    /* verilator lint_off WIDTH */
    case (which)
      REST: last_bit_of = RESTING_BITS - 1;
      RESET: last_bit_of = 1023;
      CLEAR: last_bit_of = CLEARING_BITS - 1;
      ADDRESS: last_bit_of = 32;
      IMAGE: last_bit_of = 8 * IMAGE_BYTES - 1;
      LEAD_OUT: last_bit_of = 151;
      default: last_bit_of = 7;
    endcase
    /* verilator lint_on WIDTH */
  endfunction

  reg [2:0] step;
  reg [19:0] bits_left;
  reg [1:0] quarter;

  wire bit_ends = &quarter;
  wire is_idle = step == REST && bits_left == 20'd0 && !(|needs_load);
  wire step_ends = bit_ends && bits_left == 20'd0 && (step != REST || |needs_load);
  wire clocks_flash = step == WAKE || step == ADDRESS || step == IMAGE;

  assign tile_reset = step == WAKE || step == RESET;
  assign tile_deselect = step == LEAD_IN || step == LEAD_OUT;
  assign tile_sck = quarter[1] && step >= LEAD_IN;

  always @(posedge clk) begin
    quarter <= quarter + 1'b1;
    if (bit_ends && bits_left != 20'd0) bits_left <= bits_left - 1'b1;
    if (step_ends) {step, bits_left} <= {step + 1'b1, last_bit_of(step + 1'b1)};

    if (step == REST) chosen <= step_ends ? needs_load : {`IK_RIBBONS{1'b0}};
    finished   <= step_ends && step == LEAD_OUT;
    has_loaded <= has_loaded || finished || is_idle;

    // The flash sent this bit almost a whole period ago, after its clock fell.
    if (bit_ends && clocks_flash) tile_mosi <= flash_miso;
    flash_in_use <= step != REST;
    flash_select_n <= !(clocks_flash || step == LEAD_IN);
    flash_sck <= quarter[1] && clocks_flash;
    flash_mosi <= step == WAKE ? WAKE_COMMAND[bits_left[2:0]] :
        step == ADDRESS && READ_COMMAND[bits_left[5:0]];

    if (rst) {step, bits_left, quarter} <= {REST, FIRST_REST, 2'd0};
    if (rst) {chosen, finished, has_loaded, tile_mosi} <= {`IK_RIBBONS + 3{1'b0}};
    if (rst) {flash_in_use, flash_select_n} <= 2'b01;
  end

endmodule

`default_nettype wire
