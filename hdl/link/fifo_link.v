// Carries bytes in both directions over an FT232H's synchronous FIFO, which has one shared bus at
// 60 MHz. "The chip" here is the FT232H.
//
// Every pin goes through an I/O register, so the flag that says whether a strobe succeeded is seen
// two clocks after the strobe. A byte counts as moved only once the flag and the strobe are known
// to have been low together. Few bytes go to the host, so each write simply waits for its result
// before the next begins.

`default_nettype none

module fifo_link #(
    // 2^RX_BITS bytes from the host keep `rx_valid` high while the bus carries bytes the other way.
    parameter RX_BITS = 4
) (
    input wire clk,

    output wire       rx_valid,
    input  wire       rx_ready,
    output wire [7:0] rx_data,
    input  wire       tx_valid,
    output wire       tx_ready,
    input  wire [7:0] tx_data,

    // The chip's clock runs only while a host has put it in synchronous FIFO mode. The link is in
    // reset whenever that clock is stopped.
    input wire chip_clk,
    input wire chip_clock_steady,  // Asynchronous.

    // From the input registers, active high.
    input wire       chip_has_data,
    input wire       chip_has_room,
    input wire [7:0] bus_in,

    // To the output registers, active high.
    output reg        chip_drives = 1'b0,
    output reg        read_strobe = 1'b0,
    output reg        write_strobe = 1'b0,
    output reg        send_now = 1'b0,
    output wire [7:0] bus_out,

    output wire bus_drive  // Not registered in the pads, so it falls even if the clock stops.
);

  wire chip_rst, chip_side_down, has_room, to_send;
  reg driving = 1'b0, unsent;

  // Bit 0 is high while the strobe is on the pin, and bit 1 when the flag for it has arrived.
  reg [1:0] was_reading, was_writing;
  reg [1:0] chip_drove;
  reg [3:0] quiet_clocks;

  wire accepted = was_writing[1] && chip_has_room;
  wire write_under_way = write_strobe || |was_writing;
  wire wants_to_write = to_send && chip_has_room && !send_now;

  assign bus_drive = driving && chip_clock_steady;

  reset_generator chip_reset (
      .clk         (chip_clk),
      .clock_steady(chip_clock_steady),
      .rst         (chip_rst)
  );

  synchroniser chip_state (
      .clk(clk),
      .in (chip_rst || !chip_clock_steady),
      .out(chip_side_down)
  );

  always @(posedge chip_clk) begin
    was_reading <= {was_reading[0], read_strobe};
    was_writing <= {was_writing[0], write_strobe};
    chip_drove <= {chip_drove[0], chip_drives};

    // The bus changes direction only after at least one clock in which neither side drives it.
    chip_drives <= chip_has_data && !wants_to_write && !driving;
    read_strobe <= chip_has_data && !wants_to_write && chip_drives && has_room;
    driving <= write_under_way || (wants_to_write && !chip_drives && chip_drove == 2'b00);
    write_strobe <= wants_to_write && driving && !write_under_way;

    // `send_now` (SIWU#) saves a short report from waiting for the chip's latency timer. The chip
    // needs it for 250 ns with no write, so it starts 16 clocks after a report, and lasts 16
    // clocks.
    unsent <= accepted || (unsent && !send_now);
    quiet_clocks <= send_now || (unsent && !to_send) ? quiet_clocks + 1'b1 : 4'd0;
    if (&quiet_clocks) send_now <= !send_now && !to_send;

    if (chip_rst) {chip_drives, read_strobe, write_strobe, send_now, driving, unsent} <= 6'd0;
    if (chip_rst) quiet_clocks <= 4'd0;
  end

  // Up to three reads can still be under way when `has_room` falls.
  async_fifo #(
      .ADDRESS_BITS(RX_BITS),
      .SLACK(3)
  ) from_host (
      .in_clk   (chip_clk),
      .in_rst   (chip_rst),
      .in_write (was_reading[1] && chip_has_data),
      .in_ready (has_room),
      .in_data  (bus_in),
      .out_clk  (clk),
      .out_rst  (chip_side_down),
      .out_valid(rx_valid),
      .out_ready(rx_ready),
      .out_data (rx_data)
  );

  async_fifo #(
      .ADDRESS_BITS(2)
  ) to_host (
      .in_clk   (clk),
      .in_rst   (chip_side_down),
      .in_write (tx_valid && tx_ready),
      .in_ready (tx_ready),
      .in_data  (tx_data),
      .out_clk  (chip_clk),
      .out_rst  (chip_rst),
      .out_valid(to_send),
      .out_ready(accepted),
      .out_data (bus_out)
  );

endmodule

`default_nettype wire
