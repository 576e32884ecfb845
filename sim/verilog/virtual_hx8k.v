// Wraps the hx8k top module for Verilator, and packs its pins into the vectors that all virtual
// boards share. sim/boards/direct.c uses the same bit positions.

`default_nettype none

module virtual_hx8k (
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
  tri1 [23:0] key_data;
  tri1 [2:0] key_clock;
  wire [2:0] key_select_n, key_direction, clock_jumper_n, read_jumper_n;
  wire fifo_rxf_n = link_in[8], fifo_txe_n = link_in[9];
  wire fifo_rd_n, fifo_wr_n, fifo_siwu_n, fifo_oe_n, switch_load_n, switch_clock;
  wire [11:0] to_panel[0:2];

  assign fifo_data = link_in[10] ? link_in[7:0] : 8'bz;

  // Each output has a single driver, for the reason that sim/boards/gateware.h gives.
  assign link_out = {
    19'd0, board.base.bus_drive, fifo_oe_n, fifo_siwu_n, fifo_wr_n, fifo_rd_n, fifo_data
  };
  assign panel_out = {26'd0, to_panel[2], to_panel[1], to_panel[0], switch_clock, switch_load_n};

  always @(posedge core_clock) board.base.link_pll.has_input <= link_in[11];

  hx8k board (
      .clock_12mhz   (core_clock),
      .fifo_clock    (link_clock),
      .fifo_data     (fifo_data),
      .fifo_rxf_n    (fifo_rxf_n),
      .fifo_txe_n    (fifo_txe_n),
      .fifo_rd_n     (fifo_rd_n),
      .fifo_wr_n     (fifo_wr_n),
      .fifo_siwu_n   (fifo_siwu_n),
      .fifo_oe_n     (fifo_oe_n),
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

  genvar index;
  generate
    for (index = 0; index < 3; index = index + 1) begin : ports
      virtual_direct_port #(
          .DATA_LINES(8)
      ) port (
          .key_data      (key_data[8*index+:8]),
          .key_clock     (key_clock[index]),
          .key_select_n  (key_select_n[index]),
          .key_direction (key_direction[index]),
          .pads_off      (board.ports[index].pins.pads_off),
          .clock_jumper_n(clock_jumper_n[index]),
          .read_jumper_n (read_jumper_n[index]),
          .from_panel    (panel_in[1+11*index+:11]),
          .to_panel      (to_panel[index])
      );
    end
  endgenerate

endmodule

`default_nettype wire
