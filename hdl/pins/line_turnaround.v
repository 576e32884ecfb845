// Turns a port's lines round for a key's reply, and back. Whichever side was
// driving lets go two clocks before the other starts, so the FPGA and its
// translators never drive against each other.

`default_nettype none

module line_turnaround (
    input wire clk,
    input wire rst,

    input wire pin_release,

    output reg pads_off = 1'b0,  // The FPGA's own outputs are released.
    output reg reversed = 1'b0   // The translators drive towards the FPGA.
);

  reg [1:0] was_released;

  always @(posedge clk) begin
    was_released <= {was_released[0], pin_release};
    pads_off <= !rst && (pin_release || |was_released);
    reversed <= !rst && pin_release && &was_released;
  end

endmodule

`default_nettype wire
