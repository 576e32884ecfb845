`include "protocol.vh"

// Tests the whole board, from the FTDI chip's pins through chains of shift registers to 256 keys.
module icebreaker_wall_tb;
  `include "bench.vh"
  `include "packets.vh"
  `include "reports.vh"
  `include "spi_host.vh"

  wire [15:0] chain_data;
  wire chain_shift, chain_latch, key_control;
  tri1 key_clock, switch_load_n;
  tri0 switch_clock;
  reg [255:0] chain, key_data;
  reg [15:0] heard[0:255];
  integer key, line;

  icebreaker_wall dut (.clock_12mhz(clk), .reply_data(1'b1), .switch_data(1'b1),
      .second_sck(1'b1), .second_mosi(1'b1), .*);

  always @(posedge chain_shift) chain <= {chain, chain_data};
  always @(posedge chain_latch) key_data <= chain;
  always @(negedge key_clock)
    for (line = 0; line < 256; line = line + 1) heard[line] = {heard[line], key_data[line]};

  initial begin
    repeat (480) begin
      @(posedge clk) check(key_clock === 1'b1, "the clock idles");
      check(key_control || &key_data, "the 595s are off until they hold ones");
    end
    check(key_control === 1'b0, "and then on");
    end_test("starts quietly");

    spi_select_n = 1'b0;
    send_packet(`IK_PACKET_HELLO, 0, 1);
    put_byte_for_each_key(0, 256);
    put_short_transfer(24, 15);
    send_stream;
    send_filler(140);
    check(identity[23:16] === `IK_BOARD_ICEBREAKER_WALL && identity[63:56] === 8'h10,
          "name, jumpers");
    for (key = 0; key < 256; key = key + 1)
    check(heard[key] === {8'h42, byte_of_key(key)}, "a key's own byte");
    end_test("carries a different byte to each of 256 keys");
    finished = 1'b1;
  end
endmodule
