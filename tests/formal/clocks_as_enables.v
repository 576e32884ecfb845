// A Yosys technology map that turns each flip-flop's clock into an enable. A clock input then says
// whether that clock rises in this step of the proof, so a proof covers every order of edges,
// including edges that coincide.

module \$dff #(
    parameter WIDTH = 1,
    parameter CLK_POLARITY = 1
) (
    input  wire             CLK,
    input  wire [WIDTH-1:0] D,
    output wire [WIDTH-1:0] Q
);
  \$ff #(.WIDTH(WIDTH)) registered (.D(CLK ? D : Q), .Q(Q));
endmodule
