// The hx8k top on the connector that all virtual boards share.
// sim/boards/direct.c is the other side.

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

  assign fifo_data = link_in[10] ? link_in[7:0] : 8'bz;
  assign link_out[7:0] = fifo_data;
  assign link_out[31:12] = {19'd0, board.base.bus_drive};
  assign panel_out[63:38] = 26'd0;

  always @(posedge core_clock) board.base.link_pll.has_input <= link_in[11];

  hx8k board (
      .clock_12mhz   (core_clock),
      .fifo_clock    (link_clock),
      .fifo_data     (fifo_data),
      .fifo_rxf_n    (fifo_rxf_n),
      .fifo_txe_n    (fifo_txe_n),
      .fifo_rd_n     (link_out[8]),
      .fifo_wr_n     (link_out[9]),
      .fifo_siwu_n   (link_out[10]),
      .fifo_oe_n     (link_out[11]),
      .key_data      (key_data),
      .key_clock     (key_clock),
      .key_select_n  (key_select_n),
      .key_direction (key_direction),
      .switch_load_n (panel_out[0]),
      .switch_clock  (panel_out[1]),
      .switch_data   (panel_in[0]),
      .clock_jumper_n(clock_jumper_n),
      .read_jumper_n (read_jumper_n)
  );

  genvar index;
  generate
    for (index = 0; index < 3; index = index + 1) begin : ports
      virtual_direct_port #(
          .LANES(8)
      ) port (
          .key_data      (key_data[8*index+:8]),
          .key_clock     (key_clock[index]),
          .key_select_n  (key_select_n[index]),
          .key_direction (key_direction[index]),
          .pads_off      (board.ports[index].pins.pads_off),
          .clock_jumper_n(clock_jumper_n[index]),
          .read_jumper_n (read_jumper_n[index]),
          .from_panel    (panel_in[1+11*index+:11]),
          .to_panel      (panel_out[2+12*index+:12])
      );
    end
  endgenerate

endmodule

`default_nettype wire
