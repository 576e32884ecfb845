`include "protocol.vh"

// Tests the whole board, from the FTDI chip's pins to the keys' pins.
module hx8k_tb;
  `include "bench.vh"
  `include "ft232h.vh"
  `include "packets.vh"
  `include "reports.vh"

  wire [23:0] key_data;
  wire [2:0] key_clock, key_select_n, key_direction;
  wire switch_load_n, switch_clock;
  reg [15:0] heard[0:23];
  integer key, port;

  hx8k dut (.clock_12mhz(clk), .clock_jumper_n(3'b111), .read_jumper_n(3'b011),
      .switch_data(1'b1), .*);

  genvar line;
  for (line = 0; line < 24; line = line + 1)
    always @(negedge key_clock[line/8]) heard[line] = {heard[line], key_data[line]};

  task take_from_board(input [7:0] value);
    take_report_byte(value);
  endtask

  initial begin
    repeat (100) @(posedge clk) check(&{key_data, key_clock, key_select_n}, "the keys' lines idle");
    end_test("starts quietly");

    send_packet(`IK_PACKET_HELLO, 0, 1);
    for (port = 0; port < 3; port = port + 1) begin
      put_word(`IK_COMMAND_PORT, port);
      put_byte_for_each_key(8 * port, 8);
      put_short_transfer(6, 0);
      send_stream;
    end
    wait (taken == queued);
    repeat (1000) @(posedge clk);
    check(identity[23:16] === `IK_BOARD_HX8K && identity[63:56] === 8'h40, "its name and jumpers");
    for (key = 0; key < 24; key = key + 1)
    check(heard[key] === {8'h42, byte_of_key(key)}, "a key's own byte");
    end_test("carries a different byte to each of 24 keys");
    finished = 1'b1;
  end
endmodule
