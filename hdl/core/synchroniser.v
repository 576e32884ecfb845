// Brings asynchronous signals into the clock's domain. Bits that change together may arrive a clock
// apart, so each must make sense alone.

`default_nettype none

module synchroniser #(
    parameter WIDTH = 1
) (
    input wire clk,

    input  wire [WIDTH-1:0] in,
    output reg  [WIDTH-1:0] out = {WIDTH{1'b0}}  // Two clocks behind.
);

  // Both stages start at 0, as on the chip, so that the first reset always lasts equally long.
  reg [WIDTH-1:0] unsettled = {WIDTH{1'b0}};

  always @(posedge clk) {out, unsettled} <= {unsettled, in};

endmodule

`default_nettype wire
