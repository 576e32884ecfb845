`include "protocol.vh"

module report_sender_case #(parameter CLOCKS_A_BYTE = 1);
  `include "bench.vh"
  `include "reports.vh"

  localparam [127:0] IDENTITY = 128'h00112233_44556677_8899AABB_CCDDEEFF;
  localparam [95:0] STATUS = 96'h01234567_89ABCDEF_5A5A00A5;

  reg identify = 1'b0, status_changed = 1'b0;
  reg [7:0] record_number = 8'd0, records_wanted = 8'd0;
  wire record_valid = record_number != records_wanted;
  wire [31:0] record = record_number * 32'h01020305;
  wire out_ready = cycles % CLOCKS_A_BYTE == 0;
  wire record_ready, out_valid;
  wire [7:0] out_data;
  integer n;

  report_sender dut (.token(8'h42), .identity(IDENTITY), .status(STATUS), .*);

  always @(posedge clk) begin
    if (record_valid && record_ready) record_number <= record_number + 1'b1;
    if (out_ready && out_valid && !rst) take_report_byte(out_data);
    else if (out_ready && CLOCKS_A_BYTE >= 4) check(report_length == 0, "no hole in a report");
  end

  initial begin
    reset;
    {identify, status_changed} <= 2'b11;
    @(posedge clk) {identify, status_changed} <= 2'b00;
    while (statuses == 0) @(posedge clk);
    check(identities == 1 && identity === IDENTITY && identity_tag === 8'h42, "identity first");
    check(status[95:0] === STATUS && status_tag === 8'h42, "then the status");
    repeat (500) @(posedge clk);
    check(identities == 1 && statuses == 1, "then silence");
    end_test("answers each request once");

    {status_changed, records_wanted} <= {1'b1, 8'd20};
    while (record_count < 20) @(posedge clk);
    for (n = 0; n < 20; n = n + 1) check(records[n] === n * 32'h01020305, "a record");
    check(statuses >= 20 && statuses <= 22, "statuses and records take turns");
    end_test("lets neither records nor statuses starve");
    finished = 1'b1;
  end
endmodule

module report_sender_tb;
  report_sender_case #(1) fast_link ();
  report_sender_case #(4) slowest_without_holes ();
  report_sender_case #(13) spi ();
endmodule
