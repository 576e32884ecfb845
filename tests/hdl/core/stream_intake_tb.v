`include "protocol.vh"

// Models a host that divides the stream between two lanes. The cases put either lane far ahead,
// leave too little room in the FIFO, and damage packets.
module stream_intake_case #(parameter FIRST_PAUSE = 0, SECOND_PAUSE = 0, DAMAGE = 0, ACCEPT = 50);
  `include "bench.vh"
  `include "packets.vh"

  localparam MAX_PAYLOAD = 16, FIFO_BYTES = 128;

  reg rx_valid = 1'b0, second_valid = 1'b0, stream_ready = 1'b0, lane = 1'b0;
  reg [7:0] rx_data, second_data, host_token = 8'd0, rejected_before;
  wire stream_valid, second_joined;
  wire [7:0] stream_data, rejected;
  wire [15:0] received, consumed;

  // The bytes that each lane has yet to carry.
  reg [7:0] queued[0:1][0:4095];
  integer heads[0:1], tails[0:1];
  integer read = 0, sent, second_position, middle, finish, n, recoveries = 0;

  stream_intake #(FIFO_BYTES, 8, MAX_PAYLOAD, 0, 1) dut (
      .restart(rst), .rx_ready(), .hello(), .poll(), .records_taken(), .gates_opened(), .token(),
      .new_token(), .changed(), .*);

  always @(posedge clk) begin
    stream_ready <= chance(ACCEPT);
    if (!rst && stream_valid && stream_ready) begin
      check(stream_data === read % 251, "each byte once, in order");
      read <= read + 1;
    end
  end

  initial
    while (!finished) begin
      repeat (5 + below(2 + FIRST_PAUSE)) @(posedge clk);
      if (heads[0] != tails[0]) begin
        {rx_valid, rx_data} <= {1'b1, queued[0][heads[0]%4096]};
        heads[0] = heads[0] + 1;
      end
      @(posedge clk) rx_valid <= 1'b0;
    end

  initial
    while (!finished) begin
      repeat (5 + below(2 + SECOND_PAUSE)) @(posedge clk);
      if (heads[1] != tails[1]) begin
        {second_valid, second_data} <= {1'b1, queued[1][heads[1]%4096]};
        heads[1] = heads[1] + 1;
      end
      @(posedge clk) second_valid <= 1'b0;
    end

  task send_byte(input [7:0] value);
    begin
      queued[lane][tails[lane]%4096] = value;
      tails[lane] = tails[lane] + 1;
    end
  endtask

  task send_range(input integer from, input integer to);
    begin
      for (n = from; n < to; n = n + 1) put(n % 251);
      send_packet(`IK_PACKET_STREAM, from, to - from - 1);
    end
  endtask

  task send_part(input integer from, input integer to);
    begin
      if (chance(DAMAGE)) begin
        // Half of the damage hits the length, so that the packet runs into the other lane's bytes.
        flip_at = chance(50) ? 4 : below(10 + to - from);
        send_range(from, to);
        // A host whose POLL was lost sends the part again with the old token.
        if (chance(50)) begin
          send_filler(MAX_PAYLOAD + 10);
          send_range(from, to);
        end
      end else send_range(from, to);
    end
  endtask

  task drain;
    begin
      while (heads[0] != tails[0] || heads[1] != tails[1]) @(posedge clk);
      repeat (12) @(posedge clk);
    end
  endtask

  task begin_anew;
    begin
      host_token = host_token + 1'b1;
      for (n = 0; n < 2; n = n + 1) begin
        lane = n;
        send_filler(MAX_PAYLOAD + 10);
        send_packet(`IK_PACKET_POLL, 0, host_token);
        drain;
        check(second_joined === lane, "only its own POLL makes the second lane join");
      end
      {sent, second_position, rejected_before} = {16'd0, received, 32'd0, rejected};
    end
  endtask

  task send_stripe;
    begin
      middle = sent + 1 + below(MAX_PAYLOAD);
      finish = chance(80) ? middle + 1 + below(MAX_PAYLOAD) : middle;
      lane   = 1'b0;
      send_part(sent, middle);
      if (finish > middle) begin
        send_packet(`IK_PACKET_SKIP, middle, finish);
        lane = 1'b1;
        send_packet(`IK_PACKET_SKIP, second_position, middle);
        send_part(middle, finish);
        second_position = finish;
      end
      sent = finish;
    end
  endtask

  initial begin
    {heads[0], heads[1], tails[0], tails[1]} = 0;
    reset;
    begin_anew;
    while (read < 900) begin
      repeat (1 + below(ACCEPT < 10 ? 9 : 3)) send_stripe;
      drain;
      if (received !== sent || rejected !== rejected_before) begin
        recoveries = recoveries + 1;
        begin_anew;
      end
    end
    while (read < sent) @(posedge clk);
    check((recoveries > 0) == (DAMAGE > 0 || ACCEPT < 10), "only damage or lack of room stops it");
    end_test("puts two lanes in order");
    finished = 1'b1;
  end
endmodule

module stream_intake_tb;
  stream_intake_case #(0, 0, 0, 50) in_step ();
  stream_intake_case #(12, 0, 0, 50) second_ahead ();
  stream_intake_case #(0, 12, 0, 50) first_ahead ();
  stream_intake_case #(12, 0, 15, 50) second_ahead_with_damage ();
  stream_intake_case #(0, 12, 15, 50) first_ahead_with_damage ();
  stream_intake_case #(4, 0, 0, 3) overflowing ();
endmodule
