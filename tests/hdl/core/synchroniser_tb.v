module synchroniser_tb;
  `include "bench.vh"

  reg [2:0] in = 3'd0;
  wire [2:0] out;

  synchroniser #(3) dut (.*);

  initial begin
    repeat (3) @(posedge clk);
    #3 in = 3'd5;
    repeat (2) @(posedge clk) check(out === 3'd0, "not before the second edge");
    @(posedge clk) check(out === 3'd5, "after the second edge");
    end_test("passes through two registers");
    finished = 1'b1;
  end
endmodule
