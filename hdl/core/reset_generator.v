// Holds the design in reset from configuration until the clock has been steady
// for 16 cycles.

`default_nettype none

module reset_generator (
    input wire clk,
    input wire clock_steady,  // Asynchronous.

    output wire rst
);

  reg  [4:0] count = 5'd0;
  reg        in_reset = 1'b1;
  wire       steady;

  synchroniser lock (
      .clk(clk),
      .in (clock_steady),
      .out(steady)
  );

  assign rst = in_reset;

  always @(posedge clk) begin
    if (steady) count <= count + {4'd0, !count[4]};
    else count <= 5'd0;
    in_reset <= !count[4];
  end

endmodule

`default_nettype wire
