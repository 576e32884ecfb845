// What every design on an iCEBreaker needs: 48 MHz from the 12 MHz oscillator,
// a reset, the SPI link on pins that it shares with the flash, and the second lane.

`default_nettype none

module icebreaker_base (
    input wire clock_12mhz,

    input  wire spi_sck,
    input  wire spi_select_n,
    input  wire spi_mosi,
    output wire spi_miso,
    input  wire second_sck,
    input  wire second_mosi,

    output wire clk,
    output wire rst,

    output wire       rx_valid,
    input  wire       rx_ready,
    output wire [7:0] rx_data,
    input  wire       tx_valid,
    output wire       tx_ready,
    input  wire [7:0] tx_data,
    output wire       second_valid,
    output wire [7:0] second_data
);

  wire locked, miso;

  // 48 MHz is 12 MHz x 64 / 16.
  SB_PLL40_PAD #(
      .FEEDBACK_PATH("SIMPLE"),
      .DIVR(4'd0),
      .DIVF(7'd63),
      .DIVQ(3'd4),
      .FILTER_RANGE(3'd1)
  ) pll (
      .PACKAGEPIN  (clock_12mhz),
      .PLLOUTGLOBAL(clk),
      .EXTFEEDBACK (1'b0),
      .LOCK        (locked),
      .RESETB      (1'b1),
      .BYPASS      (1'b0)
  );

  reset_generator reset (
      .clk         (clk),
      .clock_steady(locked),
      .rst         (rst)
  );

  // MISO is released while the link is not selected, so that the flash can still be programmed.
  assign spi_miso = spi_select_n ? 1'bz : miso;

  spi_link link (
      .clk         (clk),
      .rst         (rst),
      .spi_sck     (spi_sck),
      .spi_select_n(spi_select_n),
      .spi_mosi    (spi_mosi),
      .spi_miso    (miso),
      .rx_valid    (rx_valid),
      .rx_ready    (rx_ready),
      .rx_data     (rx_data),
      .tx_valid    (tx_valid),
      .tx_ready    (tx_ready),
      .tx_data     (tx_data)
  );

  second_link second (
      .clk         (clk),
      .second_clock(second_sck),
      .second_data (second_mosi),
      .rx_valid    (second_valid),
      .rx_data     (second_data)
  );

endmodule

`default_nettype wire
