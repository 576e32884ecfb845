// The FPGA's pads and the level translators never drive at the same time, nor in consecutive
// clocks.
// Method: induction 4

`default_nettype none

module line_turnaround_proof (
    input  wire clk,
    input  wire pin_release,
    output wire wrong,
    output wire reached
);

  reg rst = 1'b1, was_reversed = 1'b0, was_driving = 1'b0, was_asked = 1'b0;
  wire pads_off, reversed;

  line_turnaround dut (.*);

  always @(posedge clk) begin
    {rst, was_reversed, was_driving} <= {1'b0, reversed, !pads_off};
    was_asked <= pin_release && !rst;
  end

  assign wrong = (reversed && was_driving) ||
      (!pads_off && (reversed || was_reversed || was_asked));
  assign reached = was_reversed && !reversed;

endmodule

`default_nettype wire
