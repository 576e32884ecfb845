// Wraps the head top module for Verilator, and packs its pins into the vectors that all virtual
// boards share. sim/boards/tiles.c uses the same bit positions.

`default_nettype none

module virtual_head (
    input wire core_clock,
    input wire link_clock,

    /* verilator lint_off UNUSEDSIGNAL */
    input  wire [31:0] link_in,
    input  wire [63:0] panel_in,
    /* verilator lint_on UNUSEDSIGNAL */
    output wire [31:0] link_out,
    output wire [63:0] panel_out
);

  tri1 [7:0] fifo_data;
  tri1 flash_select_n, flash_sck, flash_mosi;
  wire [15:0] ribbon_sck, ribbon_mosi, ribbon_select_n, ribbon_reset_n;
  wire [15:0] ribbon_miso = panel_in[15:0];
  wire fifo_rxf_n = link_in[8], fifo_txe_n = link_in[9];
  wire fifo_rd_n, fifo_wr_n, fifo_siwu_n, fifo_oe_n;
  wire [4:0] to_chip = {board.base.bus_drive, fifo_oe_n, fifo_siwu_n, fifo_wr_n, fifo_rd_n};

  assign fifo_data = link_in[10] ? link_in[7:0] : 8'bz;

  // Each output has a single driver, for the reason that sim/boards/gateware.h gives.
  assign link_out  = {13'd0, flash_select_n, flash_sck, flash_mosi, 3'd0, to_chip, fifo_data};
  assign panel_out = {ribbon_reset_n, ribbon_select_n, ribbon_mosi, ribbon_sck};

  always @(posedge core_clock) board.base.link_pll.has_input <= link_in[11];

  head board (
      .clock_12mhz    (core_clock),
      .fifo_clock     (link_clock),
      .fifo_data      (fifo_data),
      .fifo_rxf_n     (fifo_rxf_n),
      .fifo_txe_n     (fifo_txe_n),
      .fifo_rd_n      (fifo_rd_n),
      .fifo_wr_n      (fifo_wr_n),
      .fifo_siwu_n    (fifo_siwu_n),
      .fifo_oe_n      (fifo_oe_n),
      .flash_select_n (flash_select_n),
      .flash_sck      (flash_sck),
      .flash_mosi     (flash_mosi),
      .flash_miso     (panel_in[16]),
      .ribbon_sck     (ribbon_sck),
      .ribbon_mosi    (ribbon_mosi),
      .ribbon_miso    (ribbon_miso),
      .ribbon_select_n(ribbon_select_n),
      .ribbon_reset_n (ribbon_reset_n)
  );

endmodule

`default_nettype wire
