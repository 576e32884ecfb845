module saved_state_tb;
  `include "bench.vh"

  reg write = 1'b0, recall = 1'b0, read_ready = 1'b0;
  reg [3:0] address;
  reg [7:0] write_data, model[0:15];
  wire ready, read_valid;
  wire [7:0] read_data;
  integer n;

  saved_state #(16) dut (.*);

  always @(posedge clk) read_ready <= chance(30);

  initial begin
    reset;
    for (n = 0; n < 300; n = n + 1) begin
      {write, write_data} <= {1'b1, 8'd0} | below(256);
      address <= n < 16 ? n : below(16);
      @(posedge clk) model[address] = write_data;
      {write, recall} <= 2'b01;
      if (n >= 16) address <= below(16);
      @(posedge clk) recall <= 1'b0;
      while (!(read_valid && read_ready)) @(posedge clk) check(!ready, "busy during a recall");
      check(read_data === model[address], "the byte");
      while (!ready) @(posedge clk);
      if (n == 100) reset;
    end
    end_test("recalls what was written, across a restart");
    finished = 1'b1;
  end
endmodule
