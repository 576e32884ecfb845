// An output that is also a jumper, for a board with no pin to spare. During
// reset it is an input with a pull-up, and a resistor to ground reads as fitted.

`default_nettype none

module strapped_output (
    input wire clk,
    input wire rst,

    input wire level,
    inout wire pad,

    output reg fitted = 1'b0  // Settles during the first reset, and stays.
);

  reg driving = 1'b0;

  assign pad = driving ? level : 1'bz;

  // The pad has been still since configuration began, so it needs no synchroniser.
  always @(posedge clk) begin
    if (!driving) fitted <= !pad;
    if (!rst) driving <= 1'b1;
  end

endmodule

`default_nettype wire
