// The top module for a wall: an unmodified iCEBreaker with up to 256 keys on 16 chains of 74AHCT595
// shift registers.

`default_nettype none
`include "protocol.vh"

module icebreaker_wall (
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

    // To the 595s.
    output wire [15:0] chain_data,
    output wire        chain_shift,
    output wire        chain_latch,

    // To the keys' clock buffers. `key_control` is the keys' select. With the read jumper, it is
    // instead high while a key may reply.
    inout  wire key_clock,
    output wire key_control,
    input  wire reply_data,   // All data lines, ANDed.

    // To the 74HC165s. A resistor to ground on `switch_load_n` is the clock jumper, and one on
    // `switch_clock` is the read jumper.
    inout wire switch_load_n,
    inout wire switch_clock,
    input wire switch_data
);

  wire clk, rst, rx_valid, rx_ready, tx_valid, tx_ready, second_valid;
  wire [7:0] rx_data, tx_data, second_data;
  wire pin_shift, pin_latch, pin_clock, pin_select, pin_release, pin_reply_clock;
  wire [15:0] pin_data;
  wire [1:0] pin_pace;
  wire clock_jumper, read_jumper, load_n, shift_switches;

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

  strapped_output load_pin (
      .clk   (clk),
      .rst   (rst),
      .level (load_n),
      .pad   (switch_load_n),
      .fitted(clock_jumper)
  );

  strapped_output clock_pin (
      .clk   (clk),
      .rst   (rst),
      .level (shift_switches),
      .pad   (switch_clock),
      .fitted(read_jumper)
  );

  icekeys_core #(
      .BOARD(`IK_BOARD_ICEBREAKER_WALL),
      .FEATURES(8'd1 << `IK_FEATURE_SLOW_SHIFT | 8'd1 << `IK_FEATURE_SECOND_LANE),
      .ROWS(16),
      .SAVED_STATE_BYTES(2048)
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
      .switch_load_n  (load_n),
      .switch_clock   (shift_switches),
      .switch_data    (switch_data),
      .pin_shift      (pin_shift),
      .pin_data       (pin_data),
      .pin_latch      (pin_latch),
      .pin_pace       (pin_pace),
      .pin_clock      (pin_clock),
      .pin_select     (pin_select),
      .pin_release    (pin_release),
      .pin_reply_clock(pin_reply_clock),
      .pin_reply_data ({16{reply_data}})
  );

  chained_pins pins (
      .clk            (clk),
      .rst            (rst),
      .read_jumper    (read_jumper),
      .pin_shift      (pin_shift),
      .pin_data       (pin_data),
      .pin_latch      (pin_latch),
      .pin_pace       (pin_pace),
      .pin_clock      (pin_clock),
      .pin_select     (pin_select),
      .pin_release    (pin_release),
      .pin_reply_clock(pin_reply_clock),
      .chain_data     (chain_data),
      .chain_shift    (chain_shift),
      .chain_latch    (chain_latch),
      .key_clock      (key_clock),
      .key_control    (key_control)
  );

endmodule

`default_nettype wire
