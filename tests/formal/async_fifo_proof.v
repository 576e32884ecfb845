// Bytes come out once each, in order, however the two clocks interleave.
// Method: pdr 18

`default_nettype none

module async_fifo_proof (
    input  wire in_clk,
    input  wire out_clk,
    input  wire offer,
    input  wire out_ready,
    output wire wrong,
    output wire reached
);

  reg [2:0] in_age = 3'd0, out_age = 3'd0;
  reg [2:0] sent = 3'd0, received = 3'd0;
  wire in_ready, out_valid;
  wire [7:0] out_data;

  reg in_rst = 1'b1, out_rst = 1'b1;
  wire overlapped = in_age[2] && out_age[2];
  wire in_write = offer && in_ready && !in_rst;

  async_fifo #(.ADDRESS_BITS(2)) dut (.in_data({5'd0, sent}), .*);

  // Each side counts its clocks of reset only once the other has had one.
  always @(posedge in_clk) begin
    if (!in_age[2] && (in_age == 0 || out_age != 0)) in_age <= in_age + 1'b1;
    if (overlapped) in_rst <= 1'b0;
    if (in_write) sent <= sent + 1'b1;
  end

  always @(posedge out_clk) begin
    if (!out_age[2] && (out_age == 0 || in_age != 0)) out_age <= out_age + 1'b1;
    if (overlapped) out_rst <= 1'b0;
    if (!out_rst && out_valid && out_ready) received <= received + 1'b1;
  end

  assign wrong = !out_rst && out_valid && out_data[2:0] != received;
  assign reached = received == 3'd2;

endmodule

`default_nettype wire
