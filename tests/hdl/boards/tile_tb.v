`include "protocol.vh"

// Tests the whole board, from the ribbon to the keys' pins.
module tile_tb;
  `include "bench.vh"
  `include "packets.vh"
  `include "reports.vh"
  `include "spi_host.vh"

  wire key_clock, key_select_n, key_direction;
  wire switch_load_n, switch_clock;
  wire [15:0] key_data;
  reg [15:0] heard[0:15];
  integer key, data_line;

  tile dut (.clock_12mhz(clk), .clock_jumper_n(1'b1), .read_jumper_n(1'b0), .switch_data(1'b1), .*);

  always @(negedge key_clock)
    for (data_line = 0; data_line < 16; data_line = data_line + 1)
      heard[data_line] = {heard[data_line], key_data[data_line]};

  task give_stray_clocks(input integer count);
    repeat (2 * count) #40 spi_sck = !spi_sck;
  endtask

  initial begin
    // The last clocks of the configuration come while the tile is not selected.
    fork
      give_stray_clocks(5);
      repeat (40) @(posedge clk) check(&{key_data, key_clock, key_select_n}, "idle lines");
    join
    check(spi_miso === 1'bz, "the data line is released while the tile is not selected");
    spi_select_n = 1'b0;
    send_filler(4);
    check(spi_miso === 1'b0 && report_length == 0, "its filler tells the head that it runs");
    end_test("starts quietly");

    give_stray_clocks(3);
    #40 spi_select_n = 1'b1;
    #40 spi_select_n = 1'b0;
    send_packet(`IK_PACKET_HELLO, 0, 1);
    send_filler(60);
    check(identity[23:16] === `IK_BOARD_TILE && identity[63:56] === 8'h10, "its name and jumpers");
    end_test("answers after a glitch on its clock and a pulse of its select line");

    put_byte_for_each_key(0, 16);
    put_short_transfer(6, 0);
    send_stream;
    send_filler(100);
    for (key = 0; key < 16; key = key + 1)
    check(heard[key] === {8'h42, byte_of_key(key)}, "a key's own byte");
    end_test("carries a different byte to each of 16 keys");
    finished = 1'b1;
  end
endmodule
