// The bytes that are kept come out once each, in order. No byte comes out that was dropped, or that
// has not yet been kept.
// Method: pdr 20

`default_nettype none

module packet_fifo_proof (
    input  wire clk,
    input  wire offer,
    input  wire decide,
    input  wire good,
    input  wire out_ready,
    output wire wrong,
    output wire reached
);

  reg [1:0] age = 2'd0;
  reg [2:0] sent = 3'd0, kept = 3'd0, taken = 3'd0;
  reg has_dropped = 1'b0;
  wire [1:0] fulls;
  wire out_valid, full = fulls[0];
  wire [7:0] out_data;

  wire rst = age != 2'd3;
  wire write = !rst && offer && !full;
  wire keep = !rst && !write && decide && good;
  wire drop = !rst && !write && decide && !good;

  packet_fifo #(.BYTES(4), .SLACK(2), .OFFSET_BITS(4)) dut (
      .clk, .rst, .write({1'b0, write}), .write_data({13'd0, sent}), .keep({1'b0, keep}),
      .drop({1'b0, drop}), .skip(2'b00), .skip_to(8'd0), .rewind(1'b0), .full(fulls),
      .out_valid, .out_ready, .out_data
  );

  always @(posedge clk) begin
    if (rst) age <= age + 1'b1;
    if (write) sent <= sent + 1'b1;
    if (keep) kept <= sent;
    if (drop) {sent, has_dropped} <= {kept, has_dropped || sent != kept};
    if (!rst && out_valid && out_ready) taken <= taken + 1'b1;
  end

  assign wrong = !rst && out_valid && (out_data[2:0] != taken || taken == kept);
  assign reached = has_dropped && taken == 3'd5;

endmodule

`default_nettype wire
