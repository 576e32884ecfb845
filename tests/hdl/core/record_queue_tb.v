module record_queue_tb;
  `include "bench.vh"

  reg [1:0] in_valid = 2'b00;
  reg [15:0] offered[0:1], delivered[0:1];
  wire [63:0] in_record = {16'd1, offered[1], 16'd0, offered[0]};
  reg out_ready = 1'b0, acknowledge = 1'b0, rewind = 1'b0, producing = 1'b0, host_listens = 1'b0;
  reg [7:0] taken = 8'd0;
  wire [1:0] in_ready;
  wire out_valid;
  wire [7:0] out_number, head;
  wire [31:0] out_record;
  integer source;

  record_queue #(2) dut (.*);

  // The host misses a fifth of the records, and asks for them again now and then.
  always @(posedge clk) begin
    for (source = 0; source < 2; source = source + 1) begin
      if (in_valid[source] && in_ready[source]) offered[source] <= offered[source] + 1'b1;
      if (!in_valid[source] || in_ready[source]) in_valid[source] <= producing && chance(20);
    end
    out_ready <= host_listens && chance(50);
    {acknowledge, rewind} <= {host_listens && chance(10), chance(50)};
    if (out_valid && out_ready && out_number == taken && chance(80)) begin
      check(out_record[15:0] === delivered[out_record[16]], "each record once, in order");
      delivered[out_record[16]] <= delivered[out_record[16]] + 1'b1;
      taken <= taken + 1'b1;
    end
  end

  initial begin
    {offered[0], offered[1], delivered[0], delivered[1]} = 64'd0;
    reset;
    producing <= 1'b1;
    repeat (5000) @(posedge clk);
    check(head === 8'd255 && offered[0] + offered[1] === 16'd255, "255 records wait");
    end_test("holds its sources back when it is full");

    host_listens <= 1'b1;
    repeat (20000) @(posedge clk);
    producing <= 1'b0;
    repeat (10000) @(posedge clk);
    check(delivered[0] === offered[0] && delivered[1] === offered[1], "all has arrived");
    check(offered[0] > 500 && offered[1] > 0, "both sources were served");
    end_test("delivers every record over a lossy link");
    finished = 1'b1;
  end
endmodule
