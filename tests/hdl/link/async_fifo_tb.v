// The reader's half period is 10.
module async_fifo_case #(parameter ADDRESS_BITS = 4, SLACK = 0, HALF_PERIOD = 8, ACCEPT = 50);
  `include "bench.vh"

  reg in_clk = 1'b0, out_ready = 1'b0;
  reg [7:0] in_data, expected;
  reg [SLACK:0] ready_before = 0;
  reg offered = 1'b0;
  wire in_ready, out_valid;
  wire [7:0] out_data;
  integer moved = 0;

  // The writer reacts to `in_ready` as late as SLACK allows.
  wire [SLACK:0] readiness = {ready_before, in_ready};
  wire in_write = offered && readiness[SLACK];

  async_fifo #(ADDRESS_BITS, SLACK) dut (.in_rst(rst), .out_clk(clk), .out_rst(rst), .*);

  initial while (!finished) #HALF_PERIOD in_clk = !in_clk;

  always @(posedge in_clk) begin
    {ready_before, offered} <= {readiness, chance(90)};
    in_data <= rst ? 8'd0 : in_data + in_write;
    if (rst) ready_before <= 0;
  end

  always @(posedge clk) begin
    out_ready <= chance(ACCEPT);
    if (rst) expected <= 8'd0;
    else if (out_valid && out_ready) begin
      check(out_data === expected, "bytes in order");
      {expected, moved} <= {expected + 1'b1, moved + 32'd1};
    end
  end

  initial begin
    repeat (2) begin
      repeat (2) @(posedge clk) rst <= 1'b1;
      repeat (HALF_PERIOD) @(posedge clk);
      reset;
      repeat (3000) @(posedge clk);
    end
    check(moved > 500, "bytes keep moving");
    end_test("loses and repeats nothing, and empties on a reset");
    finished = 1'b1;
  end
endmodule

module async_fifo_tb;
  async_fifo_case #(4, 3, 8, 100) faster_writer ();
  async_fifo_case #(4, 3, 8, 20) always_full ();
  async_fifo_case #(2, 0, 13, 70) tiny ();
  async_fifo_case #(3, 1, 47, 90) slow_writer ();
endmodule
