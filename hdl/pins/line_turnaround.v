// Reverses the direction of a port's lines for a key's reply, and restores it afterwards. The side
// that was driving stops two clocks before the other starts, so the FPGA and its level translators
// never drive against each other.

`default_nettype none

module line_turnaround #(
    // The state from configuration until the end of reset.
    parameter [0:0] STARTS_RELEASED = 1'b0
) (
    input wire clk,
    input wire rst,

    input wire pin_release,

    output reg pads_off = STARTS_RELEASED,  // The FPGA's own outputs are released.
    output reg reversed = STARTS_RELEASED   // The translators drive towards the FPGA.
);

  reg [1:0] was_released;

  always @(posedge clk) begin
    was_released <= {was_released[0], pin_release};
    pads_off <= pin_release || |was_released;
    reversed <= pin_release && &was_released;

    if (rst) {was_released, pads_off, reversed} <= {4{STARTS_RELEASED}};
  end

endmodule

`default_nettype wire
