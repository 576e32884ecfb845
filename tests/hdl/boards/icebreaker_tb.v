`include "protocol.vh"

// Tests the whole board, from the FTDI chip's pins to the keys' pins. This covers icebreaker_base.
module icebreaker_tb;
  `include "bench.vh"
  `include "packets.vh"
  `include "reports.vh"
  `include "spi_host.vh"

  wire key_clock, key_select_n, key_direction;
  wire switch_load_n, switch_clock;
  wire [15:0] key_data;
  reg [15:0] heard[0:15];
  integer key, data_line;

  // The PLL's stand-in passes this clock on as the 48 MHz.
  icebreaker dut (.clock_12mhz(clk), .clock_jumper_n(1'b1), .read_jumper_n(1'b1),
                  .switch_data(1'b1), .second_sck(1'b1), .second_mosi(1'b1), .*);

  always @(negedge key_clock)
    for (data_line = 0; data_line < 16; data_line = data_line + 1)
      heard[data_line] = {heard[data_line], key_data[data_line]};

  initial begin
    repeat (40) @(posedge clk) check(&{key_data, key_clock, key_select_n}, "the keys' lines idle");
    check(spi_miso === 1'bz && psram_select_n === 1'b1, "the flash has the bus to itself");
    end_test("starts quietly");

    spi_select_n = 1'b0;
    send_packet(`IK_PACKET_HELLO, 0, 1);
    put_byte_for_each_key(0, 16);
    put_short_transfer(6, 0);
    send_stream;
    send_filler(100);
    check(identity[23:16] === `IK_BOARD_ICEBREAKER, "the board's name");
    for (key = 0; key < 16; key = key + 1)
    check(heard[key] === {8'h42, byte_of_key(key)}, "a key's own byte");
    end_test("carries a different byte to each of 16 keys");
    finished = 1'b1;
  end
endmodule
