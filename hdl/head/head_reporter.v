// Answers the host's queries with the head's own reports, and holds the setting that they carry. A
// status is also sent whenever a tile starts or stops running.

`default_nettype none
`include "protocol.vh"

module head_reporter (
    input wire clk,
    input wire rst,

    input wire        query,
    /* verilator lint_off UNUSEDSIGNAL */
    input wire [31:0] argument,  // Valid with `query`.
    /* verilator lint_on UNUSEDSIGNAL */
    input wire        rejects,   // A pulse for each damaged envelope.

    input  wire [`IK_RIBBONS-1:0] is_running,
    input  wire                   has_loaded,
    output reg                    full_speed,

    output wire       report_valid,
    input  wire       report_ready,
    output wire [7:0] report_data,
    output wire       report_ends
);

  localparam [31:0] RIBBONS = `IK_RIBBONS;
  localparam [31:0] VERSIONS = {8'd0, `IK_BOARD_HEAD, `IK_GATEWARE_VERSION, `IK_PROTOCOL_VERSION};

  reg [7:0] token, rejected;
  reg [`IK_RIBBONS-1:0] was_running;
  reg [31:0] status;

  always @* begin
    status = {16'd0, was_running};
    status[`IK_HEAD_HAS_LOADED] = has_loaded;
    status[`IK_HEAD_REJECTED+:8] = rejected;
  end

  always @(posedge clk) begin
    if (query) {token, full_speed} <= {argument[7:0], argument[`IK_QUERY_FULL_SPEED]};
    if (rejects) rejected <= rejected + 1'b1;
    was_running <= is_running;

    if (rst) {token, rejected, full_speed} <= 17'd0;
  end

  /* verilator lint_off PINCONNECTEMPTY */
  report_sender sender (
      .clk           (clk),
      .rst           (rst),
      .identify      (query && argument[`IK_QUERY_IDENTIFY]),
      .status_changed(query || was_running != is_running),
      .token         (token),
      .identity      ({64'd0, RIBBONS, VERSIONS}),
      .status        ({64'd0, status}),
      .record_valid  (1'b0),
      .record_ready  (),
      .record_number (8'd0),
      .record        (32'd0),
      .out_valid     (report_valid),
      .out_ready     (report_ready),
      .out_data      (report_data)
  );

  report_framer framer (
      .clk      (clk),
      .rst      (rst),
      .step     (report_valid && report_ready),
      .data     (report_data),
      .in_report(),
      .is_first (),
      .is_last  (report_ends)
  );
  /* verilator lint_on PINCONNECTEMPTY */

endmodule

`default_nettype wire
