// Words come out once each, in order. The buffer never looks at a word's value, so a proof with
// consecutive numbers covers all values.
// Method: induction 8

`default_nettype none

module skid_buffer_proof (
    input  wire clk,
    input  wire in_valid,
    input  wire out_ready,
    output wire wrong,
    output wire reached
);

  reg rst = 1'b1;
  reg [2:0] sent = 3'd0, received = 3'd0;
  wire in_ready, out_valid;
  wire [2:0] out_data;

  skid_buffer #(.WIDTH(3)) dut (.in_data(sent), .*);

  always @(posedge clk) begin
    rst <= 1'b0;
    if (!rst && in_valid && in_ready) sent <= sent + 1'b1;
    if (!rst && out_valid && out_ready) received <= received + 1'b1;
  end

  assign wrong = !rst && (out_valid ? out_data != received : sent != received);
  assign reached = !rst && received == 3'd5 && !in_ready;

endmodule

`default_nettype wire
