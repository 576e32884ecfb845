// An output pin that also reads a jumper, for a board with no pin to spare. During the first reset,
// the pin is an input with a pull-up, and a resistor to ground counts as a fitted jumper.

`default_nettype none

module strapped_output (
    input wire clk,
    input wire rst,

    input wire level,
    inout wire pad,

    output reg fitted = 1'b0  // Valid from the end of the first reset on.
);

  reg driving = 1'b0;

  assign pad = driving ? level : 1'bz;

  // The pad's level has been steady since configuration began, so it needs no synchroniser.
  always @(posedge clk) begin
    if (!driving) fitted <= !pad;
    if (!rst) driving <= 1'b1;
  end

endmodule

`default_nettype wire
