`include "protocol.vh"

module head_reporter_tb;
  `include "bench.vh"
  `include "reports.vh"

  localparam [31:0] IDENTIFY = 1 << `IK_QUERY_IDENTIFY, FAST = 1 << `IK_QUERY_FULL_SPEED;

  reg query = 1'b0, rejects = 1'b0, has_loaded = 1'b0, report_ready = 1'b0;
  reg [31:0] argument;
  reg [15:0] is_running = 16'd0;
  wire full_speed, report_valid, report_ends;
  wire [7:0] report_data;
  integer accept = 70, n;

  head_reporter dut (.*);

  always @(posedge clk) begin
    report_ready <= chance(accept);
    if (!rst && report_valid && report_ready) begin
      take_report_byte(report_data);
      check(report_ends === (report_length == 0), "the last byte of a report is flagged");
    end
  end

  task ask(input [31:0] value);
    begin
      {query, argument} <= {1'b1, value};
      @(posedge clk) {query, argument} <= {1'b0, 32'bx};
      repeat (200) @(posedge clk);
    end
  endtask

  initial begin
    reset;
    repeat (200) @(posedge clk);
    check(identities == 0 && statuses == 0 && full_speed === 1'b0, "silence, at half speed");
    ask(IDENTIFY | 8'h42);
    check(identities == 1 && statuses == 1 && {identity_tag, status_tag} === 16'h4242, "answers");
    check(identity === {72'd`IK_RIBBONS, 8'd0, `IK_BOARD_HEAD, `IK_GATEWARE_VERSION,
                        `IK_PROTOCOL_VERSION}, "the identity");
    check(status[95:0] === 96'd0, "nothing has happened yet");
    ask(FAST | 8'h43);
    check(identities == 1 && statuses == 2 && status_tag === 8'h43, "a status alone");
    check(full_speed === 1'b1, "the speed is kept");
    ask(8'h44);
    check(full_speed === 1'b0, "the speed is halved again");
    end_test("answers each query once, and keeps its setting");

    for (n = 0; n < 32; n = n + 1) begin
      is_running[n%16] <= n < 16;
      repeat (100) @(posedge clk);
      check(statuses == 4 + n && status[15:0] === is_running, "one status for each change");
    end
    end_test("reports each tile that starts or stops");

    accept = 0;
    repeat (100) @(posedge clk) is_running <= $random(seed);
    ask(8'h45);
    accept = 100;
    repeat (200) @(posedge clk);
    check(status[15:0] === is_running && status_tag === 8'h45, "the last status is up to date");
    check(statuses == 37, "the changes are gathered");
    end_test("catches up after a host has not been reading");

    {rejects, has_loaded} <= 2'b11;
    repeat (259) @(posedge clk);
    rejects <= 1'b0;
    ask(8'h46);
    check(status[31:16] << 16 === (3 << `IK_HEAD_REJECTED | 1 << `IK_HEAD_HAS_LOADED), "its news");
    end_test("counts damaged envelopes modulo 256, and says that it has loaded");
    finished = 1'b1;
  end
endmodule
