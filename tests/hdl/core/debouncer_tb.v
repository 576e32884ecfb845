`include "protocol.vh"

module debouncer_tb;
  `include "bench.vh"

  reg set_lockout = 1'b0, scan_begins = 1'b0, sample = 1'b0, closed;
  reg record_ready = 1'b0, has_room = 1'b1;
  reg [7:0] number;
  reg [21:0] now = 22'd0;
  wire record_valid;
  wire [31:0] record;

  // The log has A for key 0 and B for key 1, in capitals for a press. K stands for the record
  // SWITCHES_KNOWN, and M for SWITCHES_MISSED.
  reg [8*16-1:0] log = 0;
  reg [21:0] last_time;

  debouncer dut (.new_lockout(12'd5), .*);

  always @(posedge clk) begin
    record_ready <= record_valid && !record_ready && has_room;
    if (record_valid && record_ready) begin
      if (record[31])
        {log, last_time} <= {log, (record[30] ? "A" : "a") + record[29:22], record[21:0]};
      else log <= {log, record[31:28] == `IK_RECORD_SWITCHES_KNOWN ? "K" : "M"};
    end
  end

  // Runs a scan for each character: 0 closes no contact, 1 closes A's, 2 closes B's, and 3 both.
  task scan(input [8*32-1:0] contacts);
    integer at, key;
    for (at = 31; at >= 0; at = at - 1)
      if (contacts[8*at+:8] != 0) begin
        {scan_begins, now} <= {1'b1, now + 1'b1};
        @(posedge clk) scan_begins <= 1'b0;
        for (key = 0; key < 2; key = key + 1) begin
          repeat (8) @(posedge clk);
          {sample, number, closed} <= {1'b1, key[7:0], contacts[8*at+key]};
          @(posedge clk) sample <= 1'b0;
        end
        repeat (10) @(posedge clk);
      end
  endtask

  task expect_log(input [8*16-1:0] expected, input [8*72-1:0] name);
    begin
      check(log === expected, log);
      log <= 0;
      end_test(name);
    end
  endtask

  initial begin
    reset;
    set_lockout <= 1'b1;
    @(posedge clk) set_lockout <= 1'b0;
    scan("222222222000000000");
    expect_log("BKb", "reports a held key before it says that all are known");

    scan("0102030101010000");
    expect_log("", "ignores what only one scan has seen");

    now = 22'd100;
    scan("1100100111111001101100000");
    check(last_time === 22'd115, "the time of the second scan that agrees");
    expect_log("Aa", "reports a bouncing press once, at its start");

    scan("3333333333000000000");
    expect_log("ABab", "reports keys that change together");

    has_room <= 1'b0;
    scan("33333");
    has_room <= 1'b1;
    scan("3333333333000000000");
    expect_log("ABab", "holds a change back until there is room");

    has_room <= 1'b0;
    scan("11333111");
    has_room <= 1'b1;
    scan("1111000000000");
    expect_log("AMa", "says when a whole press found no room");
    finished = 1'b1;
  end
endmodule
