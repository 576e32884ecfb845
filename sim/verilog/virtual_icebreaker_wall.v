// Wraps the icebreaker_wall top module for Verilator, and packs its pins into the vectors that all
// virtual boards share. sim/boards/wall.c uses the same bit positions.

`default_nettype none

module virtual_icebreaker_wall (
    input wire core_clock,
    input wire link_clock,

    /* verilator lint_off UNUSEDSIGNAL */
    input  wire [31:0] link_in,
    input  wire [63:0] panel_in,
    /* verilator lint_on UNUSEDSIGNAL */
    output wire [31:0] link_out,
    output wire [63:0] panel_out
);

  tri1 spi_miso;
  wire key_clock, key_control, switch_load_n, switch_clock;
  wire psram_select_n, chain_shift, chain_latch;
  wire [15:0] chain_data;

  // Each output has a single driver, for the reason that sim/boards/gateware.h gives.
  assign link_out = {30'd0, psram_select_n, spi_miso};
  assign panel_out = {
    41'd0,
    switch_clock,
    switch_load_n,
    board.pins.pads_off,
    key_control,
    key_clock,
    chain_latch,
    chain_shift,
    chain_data
  };

  // The jumpers are resistors, which the FPGA overrides once it drives.
  assign switch_load_n = board.load_pin.driving ? 1'bz : !panel_in[0];
  assign switch_clock = board.clock_pin.driving ? 1'bz : !panel_in[1];

  // While the FPGA does not drive the key clock, the reply path's buffer does, or else a pull-up.
  assign key_clock = board.pins.pads_off ? panel_in[4] || !key_control || !panel_in[1] : 1'bz;

  icebreaker_wall board (
      .clock_12mhz   (core_clock),
      .spi_sck       (link_clock),
      .spi_mosi      (link_in[1]),
      .spi_select_n  (link_in[3]),
      .second_sck    (link_in[8]),
      .second_mosi   (link_in[9]),
      .spi_miso      (spi_miso),
      .psram_select_n(psram_select_n),
      .chain_data    (chain_data),
      .chain_shift   (chain_shift),
      .chain_latch   (chain_latch),
      .key_clock     (key_clock),
      .key_control   (key_control),
      .reply_data    (panel_in[3]),
      .switch_load_n (switch_load_n),
      .switch_clock  (switch_clock),
      .switch_data   (panel_in[2])
  );

endmodule

`default_nettype wire
