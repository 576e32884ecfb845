// Wraps the tile top module for Verilator, and packs its pins into the vectors that all virtual
// boards share. sim/boards/direct.c and sim/boards/tiles.c use the same bit positions.

`default_nettype none

module virtual_tile (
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
  tri1 [15:0] key_data;
  tri1 key_clock;
  wire key_select_n, key_direction, clock_jumper_n, read_jumper_n;
  wire switch_load_n, switch_clock;
  wire [19:0] to_panel;

  // Each output has a single driver, for the reason that sim/boards/gateware.h gives.
  assign link_out  = {31'd0, spi_miso};
  assign panel_out = {42'd0, to_panel, switch_clock, switch_load_n};

  tile board (
      .clock_12mhz   (core_clock),
      .spi_sck       (link_clock),
      .spi_mosi      (link_in[0]),
      .spi_select_n  (link_in[1]),
      .spi_miso      (spi_miso),
      .key_data      (key_data),
      .key_clock     (key_clock),
      .key_select_n  (key_select_n),
      .key_direction (key_direction),
      .switch_load_n (switch_load_n),
      .switch_clock  (switch_clock),
      .switch_data   (panel_in[0]),
      .clock_jumper_n(clock_jumper_n),
      .read_jumper_n (read_jumper_n)
  );

  virtual_direct_port port (
      .key_data      (key_data),
      .key_clock     (key_clock),
      .key_select_n  (key_select_n),
      .key_direction (key_direction),
      .pads_off      (board.pins.pads_off),
      .clock_jumper_n(clock_jumper_n),
      .read_jumper_n (read_jumper_n),
      .from_panel    (panel_in[19:1]),
      .to_panel      (to_panel)
  );

endmodule

`default_nettype wire
