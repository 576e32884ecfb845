// Brings signals from outside into the clock's domain. Bits may arrive a clock
// apart, so each must make sense alone.

`default_nettype none

module synchroniser #(
    parameter WIDTH = 1
) (
    input wire clk,

    input  wire [WIDTH-1:0] in,
    output reg  [WIDTH-1:0] out  // Two clocks behind.
);

  reg [WIDTH-1:0] unsettled;

  always @(posedge clk) {out, unsettled} <= {unsettled, in};

endmodule

`default_nettype wire
