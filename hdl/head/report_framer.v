// Says where the reports in a stream of bytes begin and end, from their first two bytes alone. It
// checks nothing: a damaged report is for the host to find.

`default_nettype none
`include "protocol.vh"

module report_framer (
    input wire clk,
    input wire rst,

    input wire       step,  // Moves on to the byte after `data`.
    input wire [7:0] data,

    // These describe `data`.
    output wire in_report,
    output wire is_first,
    output wire is_last
);

  reg [6:0] remaining;
  reg is_second;

  assign is_first  = !is_second && remaining == 7'd0 && data == `IK_REPORT_SYNC;
  assign is_last   = remaining == 7'd1;
  assign in_report = is_first || is_second || remaining != 7'd0;

  always @(posedge clk) begin
    if (step) begin
      is_second <= is_first;
      // The second byte gives the number of words. The tag and the checksum follow it too.
      if (is_second) remaining <= {1'b0, data[3:0], 2'b00} + 7'd5;
      else if (remaining != 7'd0) remaining <= remaining - 1'b1;
    end

    if (rst) {remaining, is_second} <= 8'd0;
  end

endmodule

`default_nettype wire
