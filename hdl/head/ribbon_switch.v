// The switch is everything between a head's link and its ribbons' pads. It gives each envelope's
// payload to the ribbon that the envelope names, and merges the tiles' reports. It knows nothing
// of keys, or of what the packets say: checksums, credit and retries stay between host and tile.
//
// These must always hold:
// - A tile gets only bytes from undamaged envelopes that name its ribbon, and filler.
// - It gets each of those bytes once and in order, unless it needs loading.
// - No tile can stop a ribbon's queue from draining, so none can hold up the others.

`default_nettype none
`include "protocol.vh"

module ribbon_switch #(
    parameter QUEUE_BITS = 9  // See ribbon_link.
) (
    input wire clk,
    input wire rst,  // Must last at least 8 clocks, to flush the pipelines.

    // The link.
    input  wire       rx_valid,
    output wire       rx_ready,
    input  wire [7:0] rx_data,
    output wire       tx_valid,
    input  wire       tx_ready,
    output wire [7:0] tx_data,

    // See tile_loader.
    output wire [`IK_RIBBONS-1:0] needs_load,
    input  wire [`IK_RIBBONS-1:0] loaded,
    input  wire                   has_loaded,

    // To the pads' registers: see ribbon_link.
    output wire [`IK_RIBBONS-1:0] sck,
    output wire [`IK_RIBBONS-1:0] mosi,
    input  wire [`IK_RIBBONS-1:0] miso,
    output wire                   deselect
);

  localparam RIBBONS = `IK_RIBBONS;

  wire write, keep, is_part, drop, is_barrier, query, is_waiting, full_speed;
  wire begins, falls, rises, is_last_bit, is_gap;
  wire [3:0] ribbon;
  wire [7:0] write_data;
  wire [31:0] argument;
  wire [RIBBONS-1:0] has_room, is_drained, is_running;
  // The head itself is the last source of reports.
  wire [RIBBONS:0] report_valid, report_ready, report_ends;
  wire [8*RIBBONS+7:0] report_data;
  reg are_all_drained;

  always @(posedge clk) are_all_drained <= &is_drained;

  envelope_receiver receiver (
      .clk       (clk),
      .rst       (rst),
      .in_valid  (rx_valid),
      .in_ready  (rx_ready),
      .in_data   (rx_data),
      .pause     (is_waiting),
      .ribbon    (ribbon),
      .write     (write),
      .write_data(write_data),
      .keep      (keep),
      .is_part   (is_part),
      .drop      (drop),
      .has_room  (has_room),
      .barrier   (is_barrier),
      .query     (query),
      .argument  (argument)
  );

  barrier barrier (
      .clk       (clk),
      .rst       (rst),
      .start     (is_barrier),
      .interval  (argument[15:0]),
      .settling  (argument[31:16]),
      .is_drained(are_all_drained),
      .is_waiting(is_waiting)
  );

  ribbon_timer timer (
      .clk        (clk),
      .rst        (rst),
      .full_speed (full_speed),
      .begins     (begins),
      .falls      (falls),
      .rises      (rises),
      .is_last_bit(is_last_bit),
      .is_gap     (is_gap),
      .deselect   (deselect)
  );

  genvar index;
  generate
    for (index = 0; index < RIBBONS; index = index + 1) begin : ribbons
      localparam [3:0] NUMBER = index;
      wire is_named = ribbon == NUMBER;

      ribbon_link #(
          .QUEUE_BITS(QUEUE_BITS)
      ) link (
          .clk         (clk),
          .rst         (rst),
          .number      (NUMBER),
          .write       (write && is_named),
          .write_data  (write_data),
          .keep        (keep && is_named),
          .is_part     (is_part),
          .drop        (drop && is_named),
          .has_room    (has_room[index]),
          .is_drained  (is_drained[index]),
          .report_valid(report_valid[index]),
          .report_ready(report_ready[index]),
          .report_data (report_data[8*index+:8]),
          .report_ends (report_ends[index]),
          .begins      (begins),
          .falls       (falls),
          .rises       (rises),
          .is_last_bit (is_last_bit),
          .is_gap      (is_gap),
          .reload      (query && argument[`IK_QUERY_RELOAD+index]),
          .loaded      (loaded[index]),
          .needs_load  (needs_load[index]),
          .is_running  (is_running[index]),
          .sck         (sck[index]),
          .mosi        (mosi[index]),
          .miso        (miso[index])
      );
    end
  endgenerate

  head_reporter reporter (
      .clk         (clk),
      .rst         (rst),
      .query       (query),
      .argument    (argument),
      .rejects     (drop),
      .is_running  (is_running),
      .has_loaded  (has_loaded),
      .full_speed  (full_speed),
      .report_valid(report_valid[RIBBONS]),
      .report_ready(report_ready[RIBBONS]),
      .report_data (report_data[8*RIBBONS+:8]),
      .report_ends (report_ends[RIBBONS])
  );

  report_merger #(
      .SOURCES(RIBBONS + 1)
  ) merger (
      .clk      (clk),
      .rst      (rst),
      .in_valid (report_valid),
      .in_ready (report_ready),
      .in_data  (report_data),
      .in_ends  (report_ends),
      .out_valid(tx_valid),
      .out_ready(tx_ready),
      .out_data (tx_data)
  );

endmodule

`default_nettype wire
