module fifo_writer_tb;
  `include "bench.vh"

  reg write = 1'b0, keep = 1'b0, drop = 1'b0, jump = 1'b0;
  reg [15:0] destination, consumed = 16'd0;
  wire [15:0] position, written;
  wire full;

  fifo_writer #(16, 24) dut (.*);

  task pulse(input [3:0] signals, input integer clocks);
    begin
      {write, keep, drop, jump} <= signals;
      repeat (clocks) @(posedge clk);
      {write, keep, drop, jump} <= 4'b0000;
      repeat (3) @(posedge clk);
    end
  endtask

  initial begin
    reset;
    pulse(4'b1000, 5);
    pulse(4'b0100, 1);
    pulse(4'b1000, 18);
    check({position, written, full} === {16'd5, 16'd23, 1'b0}, "written, and not yet kept");
    pulse(4'b1000, 1);
    check(full, "full at its level");
    pulse(4'b0010, 1);
    check({position, written, full} === {16'd5, 16'd5, 1'b0}, "dropped");
    end_test("keeps, drops and fills");

    destination <= 16'd32775;
    pulse(4'b0001, 1);
    check({position, written, full} === {16'd32775, 16'd32775, 1'b1}, "far ahead");
    consumed <= 16'd32760;
    pulse(4'b0000, 1);
    check(!full, "the reader has caught up");
    end_test("is full however far a jump has taken it");
    finished = 1'b1;
  end
endmodule
