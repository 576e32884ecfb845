`include "protocol.vh"

module icekeys_core_tb;
  `include "bench.vh"
  `include "packets.vh"
  `include "reports.vh"

  wire [3:0] pin_pace;
  reg rx_valid = 1'b0;
  reg [7:0] rx_data;
  wire rx_ready, tx_valid;
  wire [7:0] tx_data;
  wire [1:0] pin_shift, pin_latch, pin_clock, pin_select, pin_release;
  wire switch_load_n, switch_clock;
  wire [15:0] pin_data;
  integer edges_0 = 0, edges_1 = 0;

  icekeys_core #(.BOARD(9), .PORTS(2), .DATA_LINES(8), .SLICE_BITS(8),
                 .FIFO_BYTES(256), .MAX_PAYLOAD(128),
                 .SAVED_STATE_BYTES(64)) dut (.tx_ready(1'b1),
      .clock_jumper(2'b00), .read_jumper(2'b10),
      .second_valid(1'b0), .second_data(8'd0), .switch_data(1'b1), .pin_reply_clock(2'b11),
      .pin_reply_data(16'hFFFF), .*);

  always @(posedge clk) if (tx_valid && !rst) take_report_byte(tx_data);
  always @(negedge pin_clock[0]) if (!rst) edges_0 = edges_0 + 1;
  always @(negedge pin_clock[1]) if (!rst) edges_1 = edges_1 + 1;

  task send_byte(input [7:0] value);
    begin
      {rx_valid, rx_data} <= {1'b1, value};
      @(posedge clk);
      while (!rx_ready) @(posedge clk);
      rx_valid <= 1'b0;
    end
  endtask

  task greet(input [7:0] token);
    begin
      send_packet(`IK_PACKET_HELLO, 0, token);
      stream_offset = 0;
      send_filler(100);
    end
  endtask

  initial begin
    reset;
    put_short_transfer(6, 0);
    send_stream;
    send_packet(`IK_PACKET_POLL, 0, 8'h10);
    send_filler(500);
    check(edges_0 == 0 && status[63:0] === 0 && status_tag === 8'h10, "nothing is taken or run");
    end_test("takes no stream before its first hello, and says so");

    greet(8'h11);
    check(identity_tag === 8'h11, "the token");
    check(identity === {16'd64, 16'd128, 16'd240, 16'd48000, 32'h20010802, 8'h14, 8'd9,
                        `IK_GATEWARE_VERSION, `IK_PROTOCOL_VERSION}, "the identity");
    end_test("describes itself");

    put_word(`IK_COMMAND_PORT, 1);
    put_word(`IK_COMMAND_FIRST, 0);
    put_word(`IK_COMMAND_LAST, 0);
    put_word(`IK_COMMAND_KEY, 3);
    put_word(`IK_COMMAND_DATA, 0);
    put(8'hC3);
    put_short_transfer(6, 0);
    put_word(`IK_COMMAND_SEEK, 7);
    put_word(`IK_COMMAND_SAVE, 0);
    put(8'h99);
    send_stream;
    send_filler(500);
    check(edges_0 == 0 && edges_1 == 16, "only the chosen port runs");
    check(status[15:0] === (1 << 8 | 1 << `IK_STATUS_IN_USE | 1 << `IK_STATUS_GREETED),
          "one transfer, and idle again");
    check(status[63:32] === {2{stream_offset}}, "all is received and consumed");
    end_test("runs a transfer on one port, and says so");

    put_word(`IK_COMMAND_DATA, 100);
    send_stream;
    greet(8'h12);
    put_word(`IK_COMMAND_PORT, 1);
    put_word(`IK_COMMAND_KEY, 3);
    put_word(`IK_COMMAND_READ, 0);
    put_word(`IK_COMMAND_SEEK, 7);
    put_word(`IK_COMMAND_RECALL, 0);
    send_stream;
    send_filler(300);
    check(record_count == 2 && records[0] === 32'hC3 && records[1] === 32'h99, "what was left");
    end_test("keeps buffers and saved state for a new host, but not half a command");

    send_packet(`IK_PACKET_POLL, 1, 8'h12);
    send_filler(200);
    check(record_count == 2, "a plain poll repeats nothing");
    send_packet(`IK_PACKET_POLL, 1, 8'h13);
    send_filler(200);
    check(record_count == 3 && status_tag === 8'h13, "a new token repeats what was not taken");
    end_test("offers records again on request");
    finished = 1'b1;
  end
endmodule
