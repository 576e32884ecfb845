// Spaces reports out while the host is sending. The link cannot receive while it sends, and the
// FT232H holds only two USB packets. The link's own FIFO keeps the switch fed during one report,
// but must then fill again. Reports that followed each other closely would leave the USB bus idle
// for a tenth of the time.

`default_nettype none
`include "protocol.vh"

module report_pacer #(
    // A report begins at least this many clocks after the one before it, or after the last byte
    // from the host.
    parameter SPACING = 240
) (
    input wire clk,
    input wire rst,

    input wire takes_byte,  // The switch takes a byte from the host in this clock.

    // The handshake passes through, and `data` is the byte that it is for.
    input  wire       in_valid,
    output wire       in_ready,
    input  wire [7:0] data,
    output wire       out_valid,
    input  wire       out_ready
);

  localparam BITS = $clog2(SPACING);
  localparam [31:0] LAST = SPACING - 1;

  reg [BITS-1:0] clocks_left, receiving_left;
  reg is_too_soon, is_first;

  wire is_last;
  wire step = in_valid && in_ready;
  wire holds = is_first && is_too_soon;

  assign out_valid = in_valid && !holds;
  assign in_ready  = out_ready && !holds;

  // The stream holds nothing but reports, though those of tiles have another first byte.
  /* verilator lint_off PINCONNECTEMPTY */
  report_framer framer (
      .clk      (clk),
      .rst      (rst),
      .step     (step),
      .data     (is_first ? `IK_REPORT_SYNC : data),
      .in_report(),
      .is_first (),
      .is_last  (is_last)
  );
  /* verilator lint_on PINCONNECTEMPTY */

  always @(posedge clk) begin
    if (step) is_first <= is_last;
    if (step && is_first) clocks_left <= LAST[BITS-1:0];
    else if (clocks_left != 0) clocks_left <= clocks_left - 1'b1;
    if (takes_byte) receiving_left <= LAST[BITS-1:0];
    else if (receiving_left != 0) receiving_left <= receiving_left - 1'b1;
    is_too_soon <= receiving_left != 0 && clocks_left != 0;

    if (rst) {is_first, clocks_left, receiving_left} <= {1'b1, {2 * BITS{1'b0}}};
  end

endmodule

`default_nettype wire
