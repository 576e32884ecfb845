// The top module for an unmodified iCEBreaker with 16 keys, each on its own pin.

`default_nettype none
`include "protocol.vh"

module icebreaker (
    input wire clock_12mhz,

    // Port A of the FT2232H.
    input  wire spi_sck,
    input  wire spi_select_n,
    input  wire spi_mosi,
    output wire spi_miso,
    output wire psram_select_n,

    // Port B of the FT2232H, which is the second lane.
    input wire second_sck,
    input wire second_mosi,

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

  wire clk, rst, rx_valid, rx_ready, tx_valid, tx_ready, second_valid;
  wire [7:0] rx_data, tx_data, second_data;
  wire pin_shift, pin_latch, pin_clock, pin_select, pin_release, pin_reply_clock;
  wire [15:0] pin_data, pin_reply_data;
  wire [1:0] unused_pace;
  wire clock_jumper, read_jumper;

  assign psram_select_n = 1'b1;

  icebreaker_base base (
      .clock_12mhz (clock_12mhz),
      .spi_sck     (spi_sck),
      .spi_select_n(spi_select_n),
      .spi_mosi    (spi_mosi),
      .spi_miso    (spi_miso),
      .second_sck  (second_sck),
      .second_mosi (second_mosi),
      .clk         (clk),
      .rst         (rst),
      .rx_valid    (rx_valid),
      .rx_ready    (rx_ready),
      .rx_data     (rx_data),
      .tx_valid    (tx_valid),
      .tx_ready    (tx_ready),
      .tx_data     (tx_data),
      .second_valid(second_valid),
      .second_data (second_data)
  );

  synchroniser #(
      .WIDTH(2)
  ) jumpers (
      .clk(clk),
      .in (~{clock_jumper_n, read_jumper_n}),
      .out({clock_jumper, read_jumper})
  );

  icekeys_core #(
      .BOARD(`IK_BOARD_ICEBREAKER),
      .FEATURES(8'd1 << `IK_FEATURE_SECOND_LANE)
  ) core (
      .clk            (clk),
      .rst            (rst),
      .rx_valid       (rx_valid),
      .rx_ready       (rx_ready),
      .rx_data        (rx_data),
      .tx_valid       (tx_valid),
      .tx_ready       (tx_ready),
      .tx_data        (tx_data),
      .second_valid   (second_valid),
      .second_data    (second_data),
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
