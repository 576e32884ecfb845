`include "protocol.vh"

module uplink_tb;
  `include "bench.vh"
  `include "reports.vh"

  reg hello = 1'b0, poll = 1'b0, link_changed = 1'b0;
  reg [1:0] port_started = 2'b00, port_busy = 2'b00;
  reg [15:0] consumed = 16'd0;
  wire tx_valid, source_ready;
  wire [7:0] tx_data;

  uplink #(2, 1) dut (.restart(rst), .greeted(1'b1), .token(8'h21), .new_token(1'b0),
      .second_joined(1'b0), .records_taken(8'd0), .rejected(8'd7),
                      .received(16'h1234), .identity(128'd99), .now(32'd5000), .source_valid(1'b0),
                      .source_records(32'd0), .tx_ready(1'b1), .*);

  always @(posedge clk) if (tx_valid && !rst) take_report_byte(tx_data);

  task expect_statuses(input integer count);
    begin
      @(posedge clk) {hello, poll, link_changed, port_started} <= 5'd0;
      repeat (150) @(posedge clk);
      check(statuses == count, "the number of statuses");
    end
  endtask

  initial begin
    reset;
    hello <= 1'b1;
    expect_statuses(0);
    check(identities == 1 && identity === 99 && identity_tag === 8'h21, "the identity");
    poll <= 1'b1;
    expect_statuses(1);
    check(status[95:0] === {32'd5000, 32'h00001234, 32'h00070020}, "the status");
    end_test("answers hello and poll");

    link_changed <= 1'b1;
    expect_statuses(2);
    consumed <= 16'd511;
    expect_statuses(2);
    consumed <= 16'd512;
    expect_statuses(3);
    {port_started, port_busy} <= 4'b1010;
    expect_statuses(4);
    check(status[15:0] === 16'h0132, "one transfer, in use, port 1 busy");
    port_busy <= 2'b00;
    expect_statuses(5);
    end_test("sends a status when something has changed, and only then");
    finished = 1'b1;
  end
endmodule
