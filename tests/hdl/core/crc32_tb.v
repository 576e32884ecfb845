module crc32_tb;
  `include "bench.vh"

  reg clear = 1'b0, add = 1'b0;
  reg [7:0] data;
  wire [31:0] sum;
  integer n;

  crc32 dut (.*);

  initial begin
    {clear, add, data} <= {2'b11, 8'h55};
    @(posedge clk) clear <= 1'b0;
    for (n = 1; n <= 9; n = n + 1) begin
      {add, data} <= {1'b1, 8'h30 + n[7:0]};
      @(posedge clk) {add, data} <= 9'h0FF;
      @(posedge clk);
    end
    check(~sum === 32'hCBF43926, "the sum of 123456789");
    end_test("gives the standard check value");
    finished = 1'b1;
  end
endmodule
