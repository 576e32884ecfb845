// The head's end of one ribbon: an SPI master in mode 0, with a queue in each direction.
//
// These must always hold while the tile is not being loaded:
// - The tile gets each kept byte once and in order. Filler goes only between packets, so the clock
//   stops if the queue runs dry within a packet. Otherwise it runs, so that the tile can report a
//   press without being asked.
// - Each of the tile's reports is passed on whole and in order. The clock stops while there is no
//   room for more.
//
// A tile without a bitstream leaves its data line to the head's pull-up, whereas a running one
// sends filler, which is 0. So a long run of ones means that the tile must be loaded. Until it has
// been, its bytes are discarded, so that they hold up no other ribbon.

`default_nettype none
`include "protocol.vh"

module ribbon_link #(
    parameter QUEUE_BITS = 9  // The queue to the tile holds 2^QUEUE_BITS bytes.
) (
    input wire clk,
    input wire rst,
    input wire [3:0] number,

    // See envelope_receiver.
    input  wire       write,
    input  wire [7:0] write_data,
    input  wire       keep,
    input  wire       is_part,
    input  wire       drop,
    output wire       has_room,
    output wire       is_drained,

    // The tile's reports, marked with `number`.
    output wire       report_valid,
    input  wire       report_ready,
    output wire [7:0] report_data,
    output wire       report_ends,   // Valid with `report_data`, which is a report's last byte.

    // See ribbon_timer.
    input wire begins,
    input wire falls,
    input wire rises,
    input wire is_last_bit,
    input wire is_gap,

    input  wire reload,      // A pulse: the host wants the tile loaded.
    input  wire loaded,      // A pulse: the loader has finished with this ribbon.
    output reg  needs_load,
    output reg  is_running,  // The tile has sent a 0 since it last needed loading.

    // Each passes through one more register, in its pad. So a bit of `miso` is captured on the very
    // edge on which the clock pin rises, and the tile has had a whole period to send it.
    output reg  sck,
    output wire mosi,
    input  wire miso
);

  wire down_valid, up_has_room, in_report, is_first, is_last;
  wire [7:0] down_data;

  reg [7:0] outgoing, incoming;
  reg [7:0] bytes_of_ones;  // The longest report has fewer than 128 bytes.
  reg [1:0] has_risen;
  reg is_clocked, in_packet, has_byte, has_report;

  wire may_clock = !is_gap && !needs_load && up_has_room;
  // The number replaces the report's first byte, and changes its checksum. So a report whose
  // number is damaged on USB cannot pass for another tile's.
  wire [7:0] marked = is_first ? {`IK_TILE_REPORT_SYNC, number} :
      is_last ? incoming ^ {~number, number} : incoming;

  assign mosi = outgoing[7];

  staged_queue #(
      .ADDRESS_BITS(QUEUE_BITS),
      .SLACK(3)
  ) to_tile (
      .clk       (clk),
      .rst       (rst),
      .write     (write),
      .write_data(write_data),
      .keep      (keep),
      .drop      (drop),
      .has_room  (has_room),
      .out_valid (down_valid),
      .out_ready (needs_load || (begins && may_clock)),
      .out_data  (down_data),
      .is_empty  (is_drained)
  );

  report_framer framer (
      .clk      (clk),
      .rst      (rst || needs_load),
      .step     (has_byte),
      .data     (incoming),
      .in_report(in_report),
      .is_first (is_first),
      .is_last  (is_last)
  );

  /* verilator lint_off PINCONNECTEMPTY */
  staged_queue #(
      .WIDTH(9),
      .ADDRESS_BITS(8),
      .SLACK(3)
  ) from_tile (
      .clk       (clk),
      .rst       (rst),
      .write     (has_byte && in_report && !needs_load),
      .write_data({is_last, marked}),
      .keep      (has_report && !needs_load),
      .drop      (needs_load),
      .has_room  (up_has_room),
      .out_valid (report_valid),
      .out_ready (report_ready),
      .out_data  ({report_ends, report_data}),
      .is_empty  ()
  );
  /* verilator lint_on PINCONNECTEMPTY */

  always @(posedge clk) begin
    if (keep) in_packet <= is_part;

    if (begins) begin
      is_clocked <= may_clock && (down_valid || (is_drained && !in_packet));
      outgoing   <= down_valid ? down_data : `IK_FILLER;
    end else if (falls) begin
      outgoing <= outgoing << 1;
    end
    if (rises || falls) sck <= rises && is_clocked;

    has_risen <= {has_risen[0], rises && is_clocked};
    if (has_risen[1]) incoming <= {incoming[6:0], miso};
    has_byte   <= has_risen[1] && is_last_bit;
    has_report <= has_byte && is_last;

    if (has_byte) bytes_of_ones <= &incoming ? bytes_of_ones + 1'b1 : 8'd0;
    if (has_byte && !(&incoming)) is_running <= 1'b1;
    if (needs_load) {bytes_of_ones, is_running, in_packet} <= 10'd0;
    needs_load <= needs_load ? !loaded : reload || bytes_of_ones[7];

    if (rst) {bytes_of_ones, needs_load, is_running, in_packet, is_clocked, sck} <= 13'd0;
    if (rst) {has_risen, has_byte, has_report} <= 4'd0;
  end

endmodule

`default_nettype wire
