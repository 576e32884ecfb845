// Merges the reports of several sources into one stream. The sources take turns of one whole
// report, so a tile that sends without end cannot silence the others.

`default_nettype none

module report_merger #(
    parameter SOURCES = 17
) (
    input wire clk,
    input wire rst,

    input  wire [  SOURCES-1:0] in_valid,
    output wire [  SOURCES-1:0] in_ready,
    input  wire [8*SOURCES-1:0] in_data,
    input  wire [  SOURCES-1:0] in_ends,   // That source's byte is the last of its report.

    output reg        out_valid,
    input  wire       out_ready,
    output reg  [7:0] out_data
);

  localparam BITS = $clog2(SOURCES);
  localparam [31:0] LAST = SOURCES - 1;

  reg [BITS-1:0] turn;
  reg in_report;

  // A byte in every second clock is more than the link to the host can take.
  wire take = in_valid[turn] && !out_valid;
  wire passes = take ? in_ends[turn] : !in_report && !in_valid[turn];

  assign in_ready = {{SOURCES - 1{1'b0}}, !out_valid} << turn;

  always @(posedge clk) begin
    if (take) {out_data, in_report} <= {in_data[8*turn+:8], !in_ends[turn]};
    out_valid <= take || (out_valid && !out_ready);
    if (passes) turn <= turn == LAST[BITS-1:0] ? {BITS{1'b0}} : turn + 1'b1;

    if (rst) {turn, in_report, out_valid} <= {BITS + 2{1'b0}};
  end

endmodule

`default_nettype wire
