// Produces everything that the board tells the host: its identity, its status, and the records. A
// status is also sent whenever there is a change that the host needs to know of, so the host need
// not poll a link on which the board can send by itself.

`default_nettype none
`include "protocol.vh"

module uplink #(
    parameter PORTS = 1,
    parameter SOURCES = 2
) (
    input wire clk,
    input wire rst,
    input wire restart,
    input wire greeted,  // A HELLO has come since reset.

    // See stream_intake.
    input wire        hello,
    input wire        poll,
    input wire        link_changed,
    input wire        second_joined,
    input wire [ 7:0] token,
    input wire        new_token,
    input wire [ 7:0] records_taken,
    input wire [ 7:0] rejected,
    input wire [15:0] received,
    input wire [15:0] consumed,

    input wire [    127:0] identity,
    input wire [     31:0] now,
    input wire [PORTS-1:0] port_started,
    input wire [PORTS-1:0] port_busy,

    // See record_queue.
    input  wire [   SOURCES-1:0] source_valid,
    output wire [   SOURCES-1:0] source_ready,
    input  wire [32*SOURCES-1:0] source_records,

    output wire       tx_valid,
    input  wire       tx_ready,
    output wire [7:0] tx_data
);

  wire record_valid, record_ready;
  wire [7:0] record_number, record_head;
  wire [31:0] record;

  reg [7:0] transfers, flags;
  reg [PORTS-1:0] was_busy;
  reg in_use, credit_step, status_changed;

  always @* begin
    flags = {{8 - PORTS{1'b0}}, port_busy};
    flags[`IK_STATUS_IN_USE] = in_use;
    flags[`IK_STATUS_GREETED] = greeted;
    flags[`IK_STATUS_SECOND_LANE] = second_joined;
  end

  always @(posedge clk) begin
    if (|port_started) {in_use, transfers} <= {1'b1, transfers + 1'b1};

    was_busy <= port_busy;
    // A status goes out each time that another 512 bytes have been consumed.
    credit_step <= consumed[9];
    status_changed <= poll || link_changed || was_busy != port_busy || credit_step != consumed[9];

    if (restart) transfers <= 8'd0;
    if (rst) in_use <= 1'b0;
  end

  record_queue #(
      .SOURCES(SOURCES)
  ) records (
      .clk        (clk),
      .rst        (restart),
      .in_valid   (source_valid),
      .in_ready   (source_ready),
      .in_record  (source_records),
      .out_valid  (record_valid),
      .out_ready  (record_ready),
      .out_number (record_number),
      .out_record (record),
      .acknowledge(poll),
      .rewind     (new_token),
      .taken      (records_taken),
      .head       (record_head)
  );

  report_sender sender (
      .clk           (clk),
      .rst           (rst),
      .identify      (hello),
      .status_changed(status_changed),
      .token         (token),
      .identity      (identity),
      .status        ({now, {consumed, received}, {record_head, rejected, transfers, flags}}),
      .record_valid  (record_valid),
      .record_ready  (record_ready),
      .record_number (record_number),
      .record        (record),
      .out_valid     (tx_valid),
      .out_ready     (tx_ready),
      .out_data      (tx_data)
  );

endmodule

`default_nettype wire
