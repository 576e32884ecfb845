// The top module for a tile: a UP5K with 16 keys, each on its own pin, at the end of a ribbon.

`default_nettype none
`include "protocol.vh"

module tile (
    input wire clock_12mhz,

    // The ribbon, on the pins through which the head has configured this FPGA.
    input  wire spi_sck,
    input  wire spi_select_n,
    input  wire spi_mosi,
    output wire spi_miso,

    // To the 5 V translators.
    inout  wire [15:0] key_data,
    inout  wire        key_clock,
    output wire        key_select_n,
    output wire        key_direction,

    // To the 74HC165s.
    output wire switch_load_n,
    output wire switch_clock,
    input  wire switch_data,

    input wire clock_jumper_n,  // Grounded for ScreenKeys.
    input wire read_jumper_n    // Grounded if key_direction is wired.
);

  wire clk, rst, rx_valid, rx_ready, tx_valid, tx_ready, unused_second_valid;
  wire [7:0] rx_data, tx_data, unused_second_data;
  wire pin_shift, pin_latch, pin_clock, pin_select, pin_release, pin_reply_clock;
  wire [15:0] pin_data, pin_reply_data;
  wire [1:0] unused_pace;
  wire clock_jumper, read_jumper;

  // A tile has an iCEBreaker's FPGA, oscillator and SPI link, but no second lane.
  icebreaker_base base (
      .clock_12mhz (clock_12mhz),
      .spi_sck     (spi_sck),
      .spi_select_n(spi_select_n),
      .spi_mosi    (spi_mosi),
      .spi_miso    (spi_miso),
      .second_sck  (1'b1),
      .second_mosi (1'b1),
      .clk         (clk),
      .rst         (rst),
      .rx_valid    (rx_valid),
      .rx_ready    (rx_ready),
      .rx_data     (rx_data),
      .tx_valid    (tx_valid),
      .tx_ready    (tx_ready),
      .tx_data     (tx_data),
      .second_valid(unused_second_valid),
      .second_data (unused_second_data)
  );

  synchroniser #(
      .WIDTH(2)
  ) jumpers (
      .clk(clk),
      .in (~{clock_jumper_n, read_jumper_n}),
      .out({clock_jumper, read_jumper})
  );

  icekeys_core #(
      .BOARD(`IK_BOARD_TILE)
  ) core (
      .clk            (clk),
      .rst            (rst),
      .rx_valid       (rx_valid),
      .rx_ready       (rx_ready),
      .rx_data        (rx_data),
      .tx_valid       (tx_valid),
      .tx_ready       (tx_ready),
      .tx_data        (tx_data),
      .second_valid   (1'b0),
      .second_data    (8'd0),
      .clock_jumper   (clock_jumper),
      .read_jumper    (read_jumper),
      .switch_load_n  (switch_load_n),
      .switch_clock   (switch_clock),
      .switch_data    (switch_data),
      .pin_shift      (pin_shift),
      .pin_data       (pin_data),
      .pin_latch      (pin_latch),
      .pin_pace       (unused_pace),
      .pin_clock      (pin_clock),
      .pin_select     (pin_select),
      .pin_release    (pin_release),
      .pin_reply_clock(pin_reply_clock),
      .pin_reply_data (pin_reply_data)
  );

  direct_pins pins (
      .clk            (clk),
      .rst            (rst),
      .pin_shift      (pin_shift),
      .pin_data       (pin_data),
      .pin_latch      (pin_latch),
      .pin_clock      (pin_clock),
      .pin_select     (pin_select),
      .pin_release    (pin_release),
      .pin_reply_clock(pin_reply_clock),
      .pin_reply_data (pin_reply_data),
      .key_data       (key_data),
      .key_clock      (key_clock),
      .key_select_n   (key_select_n),
      .key_direction  (key_direction)
  );

endmodule

`default_nettype wire
