`include "protocol.vh"

// A real tile at the end of a ribbon. It has a clock of its own, a little slower than the head's.
module tile_on_ribbon #(parameter DELAY = 0) (
    input  wire sck,
    input  wire select_n,
    input  wire mosi,
    output reg  miso = 1'b1,
    input  wire runs
);
  reg clk = 1'b0, spi_sck = 1'b0, spi_select_n = 1'b1, spi_mosi = 1'b0;
  reg [15:0] heard[0:15];
  tri1 spi_miso;
  wire [15:0] key_data;
  wire key_clock;
  integer line;

  always wait (runs) #(clk ? 10 : 11) clk = !clk;

  // The head's outputs are unknown at time 0, before its pads have their first values.
  always @(sck, select_n, mosi)
    {spi_sck, spi_select_n, spi_mosi} <= #DELAY{sck === 1'b1, select_n !== 1'b0, mosi === 1'b1};
  always @(spi_miso) miso <= #DELAY spi_miso;

  tile board (.clock_12mhz(clk), .clock_jumper_n(1'b1), .read_jumper_n(1'b1), .switch_data(1'b1),
              .key_select_n(), .key_direction(), .switch_load_n(), .switch_clock(), .*);

  always @(negedge key_clock)
    for (line = 0; line < 16; line = line + 1) heard[line] = {heard[line], key_data[line]};
endmodule

// Tests the whole board, from the FTDI chip's pins to two tiles' keys and back. A bit at full speed
// takes 40 units of time, and the ribbons' round trips take 2 and 38. Of the other ribbons, one has
// nothing on it, one has an FPGA that needs loading, and the rest have tiles that only send filler.
module head_tb;
  `include "bench.vh"
  `include "ft232h.vh"
  `include "packets.vh"
  `include "envelopes.vh"
  `include "marked_reports.vh"
  `include "reports.vh"

  localparam NEAR = 2, FAR = 13, BLANK = 7, EMPTY = 8;
  localparam [15:0] UNLOADED = 1 << BLANK | 1 << EMPTY;
  localparam IMAGE_BYTES = 16, CLEARING_CLOCKS = 200, FLASH_DELAY = 45;

  wire [15:0] ribbon_sck, ribbon_mosi, ribbon_select_n, ribbon_reset_n;
  tri1 flash_select_n;
  wire flash_sck, flash_mosi, near_miso, far_miso;
  wire port_reset_n = ribbon_reset_n[BLANK], port_select_n = ribbon_select_n[BLANK];
  wire port_sck = ribbon_sck[BLANK], port_mosi = ribbon_mosi[BLANK];

  `include "tile_flash.vh"
  `include "configuration_port.vh"

  wire [15:0] ribbon_miso =
      near_miso << NEAR | far_miso << FAR | (configurations == 0) << BLANK | 1 << EMPTY;
  reg tiles_run = 1'b1;
  reg [127:0] identity_of[0:16], status_of[0:16];
  integer period = 0, rose_at = 0, key;

  head dut (.clock_12mhz(clk), .*);
`ifndef NETLIST
  defparam dut.loader.IMAGE_BYTES = IMAGE_BYTES, dut.loader.CLEARING_BITS = CLEARING_CLOCKS / 4;
`endif

  tile_on_ribbon #(1) near (ribbon_sck[NEAR], ribbon_select_n[NEAR], ribbon_mosi[NEAR], near_miso,
                            tiles_run && !finished);
  tile_on_ribbon #(19) far (ribbon_sck[FAR], ribbon_select_n[FAR], ribbon_mosi[FAR], far_miso,
                            tiles_run && !finished);

  always @(posedge ribbon_sck[0]) {period, rose_at} = {cycles - rose_at, cycles};

  always @(negedge clk) begin
    check(&(ribbon_reset_n | UNLOADED), "no running tile is reset");
    check((ribbon_mosi & ~(UNLOADED | 1 << NEAR | 1 << FAR)) === 0, "the others get only filler");
    check({ribbon_sck[1], ribbon_select_n[1]} === {ribbon_sck[15], ribbon_select_n[15]} &&
          !(ribbon_sck[1] && ribbon_select_n[1]), "they are clocked only while they are selected");
  end

  task take_from_board(input [7:0] value);
    take_marked_byte(value);
  endtask

  task take_whole_report(input integer source, input integer length);
    integer n;
    begin
      for (n = 0; n < length; n = n + 1) take_report_byte(whole[n]);
      if (whole[1][7:4] == `IK_REPORT_IDENTITY) identity_of[source] = identity;
      if (whole[1][7:4] == `IK_REPORT_STATUS) status_of[source] = status;
    end
  endtask

  // Takes back the bytes that have just been queued from `start` on, and sends them in two parts.
  task forward(input integer start, input [3:0] ribbon);
    integer n, length;
    begin
      length = queued - start;
      for (n = 0; n < length; n = n + 1) payload[n] = to_board[start+n];
      queued = start;
      for (n = 0; n < length; n = n + 1) begin
        enclose(payload[n]);
        if (n == 3) send_envelope(`IK_ENVELOPE_PART, ribbon);
      end
      send_envelope(`IK_ENVELOPE_PACKETS, ribbon);
    end
  endtask

  // Greets a tile, and has it send the bytes from `first` on to its keys.
  task show(input [3:0] ribbon, input integer first);
    integer start;
    begin
      {start, stream_offset, identity_of[ribbon]} = {queued, 144'd0};
      send_packet(`IK_PACKET_HELLO, 0, 1);
      put_byte_for_each_key(first, 16);
      put_short_transfer(6, 0);
      send_stream;
      forward(start, ribbon);
    end
  endtask

  task show_on_both(input integer first, input integer clocks_a_bit);
    begin
      show(NEAR, first);
      show(FAR, first + 16);
      wait (taken == queued);
      repeat (140 * 8 * clocks_a_bit) @(posedge clk);
      check(identity_of[NEAR][23:16] === `IK_BOARD_TILE, "the near tile has answered");
      check(identity_of[FAR][23:16] === `IK_BOARD_TILE, "the far tile has answered");
      for (key = 0; key < 16; key = key + 1) begin
        check(near.heard[key] === {8'h42, byte_of_key(first + key)}, "a near key's own byte");
        check(far.heard[key] === {8'h42, byte_of_key(first + 16 + key)}, "a far key's own byte");
      end
      repeat (2) @(posedge ribbon_sck[0]);
      if (period > 8) @(posedge ribbon_sck[0]);
      #1 check(period == clocks_a_bit, "the ribbons' speed");
    end
  endtask

  initial begin
    repeat (100) @(posedge clk) check({flash_sck, flash_mosi} === 2'bzz, "the flash is left alone");
    send_query(8'd1, 1'b1, 1'b0, 16'd0);
    show_on_both(0, 4);
    check(identity_of[FROM_HEAD][23:16] === `IK_BOARD_HEAD, "the head's name");
    end_test("carries packets to two tiles and reports back, at half speed");

    send_query(8'd2, 1'b0, 1'b1, 16'd0);
    show_on_both(40, 2);
    end_test("does the same at full speed");

    // Stopping the tiles' clocks saves time, and does not stop their filler.
    tiles_run = 1'b0;
    check(status_of[FROM_HEAD][16:0] === {1'b0, ~UNLOADED}, "the head knows which tiles run");
    check(((ribbon_reset_n | ribbon_select_n | ribbon_sck) & UNLOADED) === 0, "the others wait");
    while (!is_configuring && cycles < 22000) @(posedge clk);
    check(is_configuring && flash_wakes == 1, "the flash is awake, and the FPGA is a slave");
    end_test("holds silent tiles in reset until it has woken the flash");

`ifndef NETLIST
    // A netlist has no parameters, and a whole image would take over three million clocks.
    tiles_run = 1'b1;
    show_on_both(80, 2);
    send_query(8'd3, 1'b0, 1'b1, 16'd0);
    repeat (200) @(posedge clk);
    check(configurations == 1 && flash_reads == 1, "the FPGA has been configured");
    check(status_of[FROM_HEAD][16:0] === (17'h1FFFF ^ 1 << EMPTY), "the new tile runs");
    check({flash_sck, flash_mosi} === 2'bzz, "the flash is released");
    end_test("loads a tile from the flash while it serves the others");
`endif
    finished = 1'b1;
  end
endmodule
