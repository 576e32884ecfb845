// The top module for a head: an iCE40-HX8K Breakout with an FT232H, and 16 ribbons to tiles.

`default_nettype none
`include "protocol.vh"

module head (
    input wire clock_12mhz,

    // The FT232H in synchronous FIFO mode.
    input  wire       fifo_clock,
    inout  wire [7:0] fifo_data,
    input  wire       fifo_rxf_n,
    input  wire       fifo_txe_n,
    output wire       fifo_rd_n,
    output wire       fifo_wr_n,
    output wire       fifo_siwu_n,
    output wire       fifo_oe_n,

    // The flash that the head has booted from.
    output wire flash_select_n,
    output wire flash_sck,
    output wire flash_mosi,
    input  wire flash_miso,

    // Each ribbon is both a tile's link and its FPGA's configuration port.
    output wire [`IK_RIBBONS-1:0] ribbon_sck,
    output wire [`IK_RIBBONS-1:0] ribbon_mosi,
    input  wire [`IK_RIBBONS-1:0] ribbon_miso,
    output wire [`IK_RIBBONS-1:0] ribbon_select_n,
    output wire [`IK_RIBBONS-1:0] ribbon_reset_n
);

  localparam RIBBONS = `IK_RIBBONS;
  localparam [5:0] REGISTERED_IN = 6'b000000, REGISTERED_OUT = 6'b010101, INVERTED_OUT = 6'b011101;

  wire clk, rst, rx_valid, rx_ready, tx_valid, tx_ready, report_valid, report_ready;
  wire [7:0] rx_data, tx_data;
  wire [RIBBONS-1:0] needs_load, chosen, sck, mosi, miso;
  wire deselect, finished, has_loaded, tile_reset, tile_deselect, tile_sck, tile_mosi;
  wire flash_in_use;
  wire [2:0] to_flash;

  // Sending one report takes the link as long as 64 bytes take the switch.
  hx8k_base #(
      .RX_BITS(6)
  ) base (
      .clock_12mhz(clock_12mhz),
      .fifo_clock (fifo_clock),
      .fifo_data  (fifo_data),
      .fifo_rxf_n (fifo_rxf_n),
      .fifo_txe_n (fifo_txe_n),
      .fifo_rd_n  (fifo_rd_n),
      .fifo_wr_n  (fifo_wr_n),
      .fifo_siwu_n(fifo_siwu_n),
      .fifo_oe_n  (fifo_oe_n),
      .clk        (clk),
      .rst        (rst),
      .rx_valid   (rx_valid),
      .rx_ready   (rx_ready),
      .rx_data    (rx_data),
      .tx_valid   (tx_valid),
      .tx_ready   (tx_ready),
      .tx_data    (tx_data)
  );

  ribbon_switch switch (
      .clk       (clk),
      .rst       (rst),
      .rx_valid  (rx_valid),
      .rx_ready  (rx_ready),
      .rx_data   (rx_data),
      .tx_valid  (report_valid),
      .tx_ready  (report_ready),
      .tx_data   (tx_data),
      .needs_load(needs_load),
      .loaded    (chosen & {RIBBONS{finished}}),
      .has_loaded(has_loaded),
      .sck       (sck),
      .mosi      (mosi),
      .miso      (miso),
      .deselect  (deselect)
  );

  report_pacer pacer (
      .clk       (clk),
      .rst       (rst),
      .takes_byte(rx_valid && rx_ready),
      .in_valid  (report_valid),
      .in_ready  (report_ready),
      .data      (tx_data),
      .out_valid (tx_valid),
      .out_ready (tx_ready)
  );

  tile_loader loader (
      .clk           (clk),
      .rst           (rst),
      .needs_load    (needs_load),
      .chosen        (chosen),
      .finished      (finished),
      .has_loaded    (has_loaded),
      .tile_reset    (tile_reset),
      .tile_deselect (tile_deselect),
      .tile_sck      (tile_sck),
      .tile_mosi     (tile_mosi),
      .flash_in_use  (flash_in_use),
      .flash_select_n(to_flash[2]),
      .flash_sck     (to_flash[1]),
      .flash_mosi    (to_flash[0]),
      .flash_miso    (flash_miso)
  );

  assign {flash_select_n, flash_sck, flash_mosi} = flash_in_use ? to_flash : 3'bzzz;

  // A tile that waits for the loader is held in reset and selected. Otherwise its FPGA would look
  // for a flash of its own, and drive the ribbon's clock and select lines. No tile is reset until
  // the head has seen that it needs loading, so resetting the head leaves running tiles alone.
  wire [RIBBONS-1:0] waits = needs_load & ~chosen;
  wire [RIBBONS-1:0] sck_out = sck | chosen & {RIBBONS{tile_sck}};
  wire [RIBBONS-1:0] mosi_out = ~needs_load & mosi | chosen & {RIBBONS{tile_mosi}};
  wire [RIBBONS-1:0] deselect_out =
      ~needs_load & {RIBBONS{deselect}} | chosen & {RIBBONS{tile_deselect}};
  wire [RIBBONS-1:0] reset_out = waits | chosen & {RIBBONS{tile_reset}};

  /* verilator lint_off PINMISSING */

  SB_IO #(
      .PIN_TYPE(REGISTERED_OUT)
  ) spi_pads[3*RIBBONS-1:0] (
      .PACKAGE_PIN({ribbon_sck, ribbon_mosi, ribbon_select_n}),
      .OUTPUT_CLK (clk),
      .D_OUT_0    ({sck_out, mosi_out, deselect_out} & {3 * RIBBONS{!rst}})
  );

  SB_IO #(
      .PIN_TYPE(INVERTED_OUT)
  ) reset_pads[RIBBONS-1:0] (
      .PACKAGE_PIN(ribbon_reset_n),
      .OUTPUT_CLK (clk),
      .D_OUT_0    (reset_out & {RIBBONS{!rst}})
  );

  /* verilator lint_off ASSIGNIN */
  SB_IO #(
      .PIN_TYPE(REGISTERED_IN),
      .PULLUP  (1'b1)
  ) miso_pads[RIBBONS-1:0] (
      .PACKAGE_PIN(ribbon_miso),
      .INPUT_CLK  (clk),
      .D_IN_0     (miso)
  );
  /* verilator lint_on ASSIGNIN */

  /* verilator lint_on PINMISSING */

endmodule

`default_nettype wire
