`include "protocol.vh"

module report_framer_tb;
  `include "bench.vh"
  `include "test_traffic.vh"

  reg step = 1'b0;
  reg [7:0] data = 8'd0;
  wire in_report, is_first, is_last;
  integer serial, n;

  report_framer dut (.*);

  task give(input [7:0] value, input [2:0] expected);
    begin
      while (chance(30)) @(posedge clk) data <= below(2) ? `IK_REPORT_SYNC : below(256);
      {step, data} <= {1'b1, value};
      @(posedge clk) step <= 1'b0;
      check({in_report, is_first, is_last} === expected, "the byte's place in its report");
    end
  endtask

  task give_report(input integer bytes);
    for (n = 0; n < bytes; n = n + 1)
      give(report_byte(0, serial, n), {1'b1, n == 0, n == report_size(0, serial) - 1});
  endtask

  initial begin
    reset;
    for (n = 0; n < 256; n = n + 1) if (n != `IK_REPORT_SYNC) give(n, 3'b000);
    end_test("ignores all other bytes between reports");

    for (serial = 0; serial < 48; serial = serial + 1) begin
      give_report(report_size(0, serial));
      if (chance(50)) give(`IK_FILLER, 3'b000);
    end
    for (n = 0; n < 47; n = n + 1) give(`IK_REPORT_SYNC, {1'b1, n == 0, n == 46});
    end_test("finds reports of every length, whatever they hold");

    for (serial = 1; serial < 7; serial = serial + 1) begin
      give_report(serial);
      reset;
      give(`IK_FILLER, 3'b000);
    end
    end_test("forgets half a report when it is reset");
    finished = 1'b1;
  end
endmodule
