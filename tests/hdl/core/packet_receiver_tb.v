`include "protocol.vh"

module packet_receiver_tb;
  `include "bench.vh"
  `include "packets.vh"

  localparam MAX_PAYLOAD = 16;

  reg in_valid = 1'b0, fifo_full = 1'b0, may_skip = 1'b1;
  reg [7:0] in_data;
  reg [15:0] fifo_position = 16'd0, written = 16'd0;
  reg [7:0] stored[0:65535];
  wire in_ready, fifo_write, fifo_keep, fifo_drop, hello, poll, skip;
  wire [15:0] skip_to;
  wire [7:0] fifo_data, records_taken, token, gates_opened;
  reg [17:0] request = 18'd0;
  reg [7:0] rejected = 8'd0, rejected_before;
  integer n, where;

  packet_receiver #(MAX_PAYLOAD) dut (.*);

  always @(posedge clk) begin
    fifo_full <= chance(30);
    if (fifo_write) {stored[written], written} <= {fifo_data, written + 1'b1};
    if (fifo_keep) fifo_position <= written;
    if (fifo_drop) {written, rejected} <= {fifo_position, rejected + 1'b1};
    if (skip) {written, fifo_position} <= {2{skip_to}};
    if (hello || poll) request <= {hello, poll, records_taken, token};
  end

  task send_byte(input [7:0] value);
    begin
      while (chance(30)) @(posedge clk);
      {in_valid, in_data} <= {1'b1, value};
      @(posedge clk);
      while (!in_ready) @(posedge clk);
      in_valid <= 1'b0;
    end
  endtask

  // A byte's value follows from its offset in the stream.
  task fill(input integer length);
    for (n = 0; n < length; n = n + 1) put(7 * (stream_offset + n) + 1);
  endtask

  task expect_good_packet(input integer length);
    begin
      fill(length);
      send_stream;
      repeat (6) @(posedge clk);
      check(fifo_position === stream_offset, "the packet is kept");
      for (n = stream_offset - length; n < stream_offset; n = n + 1)
      check(stored[n] === (7 * n + 1) % 256, "the payload");
    end
  endtask

  task expect_nothing_kept;
    begin
      send_filler(MAX_PAYLOAD + 10);
      check(fifo_position === stream_offset && request === 0, "the packet has no effect");
      expect_good_packet(5);
    end
  endtask

  initial begin
    reset;
    for (where = 1; where <= MAX_PAYLOAD; where = where + 1) expect_good_packet(where);
    check(rejected === 0, "nothing is rejected");
    end_test("keeps good packets of every length");

    for (where = 0; where < 8 * 22; where = where + 1) begin
      fill(12);
      flip_at = where % 22;
      send_packet(`IK_PACKET_STREAM, stream_offset, 11);
      expect_nothing_kept;
    end
    end_test("drops a packet with any byte damaged");

    for (where = 1; where < 22; where = where + 1) begin
      fill(12);
      cut_at = where;
      send_packet(`IK_PACKET_STREAM, stream_offset, 11);
      expect_nothing_kept;
    end
    end_test("recovers from a packet cut off at any byte");

    rejected_before = rejected;
    fill(4);
    send_packet(`IK_PACKET_STREAM, stream_offset + 1'b1, 3);
    expect_nothing_kept;
    check(rejected === rejected_before + 1'b1, "it is counted");
    fill(MAX_PAYLOAD + 1);
    send_packet(`IK_PACKET_STREAM, stream_offset, MAX_PAYLOAD);
    expect_nothing_kept;
    end_test("drops a packet that is out of order or too long");

    send_packet(`IK_PACKET_SKIP, stream_offset + 1'b1, 900);
    expect_nothing_kept;
    may_skip = 1'b0;
    send_packet(`IK_PACKET_SKIP, stream_offset, 900);
    expect_nothing_kept;
    may_skip = 1'b1;
    send_packet(`IK_PACKET_SKIP, stream_offset, 900);
    stream_offset = 900;
    expect_good_packet(3);
    end_test("skips only from where it stands, and only if it may");

    flip_at = 7;
    send_packet(`IK_PACKET_HELLO, 0, 1);
    expect_nothing_kept;
    send_packet(`IK_PACKET_HELLO, 0, 16'h77);
    send_filler(3);
    check(request === {2'b10, 16'h0077}, "hello and its token");
    send_packet(`IK_PACKET_POLL, 16'h12, 16'h5634);
    send_filler(3);
    check(request === {2'b01, 16'h1234} && gates_opened === 8'h56, "poll and its fields");
    end_test("passes on only undamaged requests");
    finished = 1'b1;
  end
endmodule
