module strapped_output_tb;
  `include "bench.vh"

  reg level = 1'b0;
  wire open_fitted, tied_fitted;
  tri1 open_pad;
  tri0 tied_pad;

  strapped_output open (.pad(open_pad), .fitted(open_fitted), .*);
  strapped_output tied (.pad(tied_pad), .fitted(tied_fitted), .*);

  initial begin
    repeat (2) begin
      reset;
      repeat (20) begin
        @(posedge clk) level <= chance(50);
        check({open_pad, tied_pad} === {2{level}}, "the pads follow the level");
        check({open_fitted, tied_fitted} === 2'b01, "the jumpers stay as they were read");
      end
    end
    end_test("reads its jumper once, and then drives");
    finished = 1'b1;
  end
endmodule
