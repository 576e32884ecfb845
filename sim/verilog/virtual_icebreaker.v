// The icebreaker top on the connector that all virtual boards share.
// sim/boards/icebreaker.c is the other side.

`default_nettype none

module virtual_icebreaker (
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

  assign link_out[31:2] = 30'd0;
  assign link_out[0] = spi_miso;
  assign panel_out[63:18] = 46'd0;

  icebreaker board (
      .clock_12mhz   (core_clock),
      .spi_sck       (link_clock),
      .spi_mosi      (link_in[1]),
      .spi_select_n  (link_in[3]),
      .spi_miso      (spi_miso),
      .psram_select_n(link_out[1]),
      .key_data      (panel_out[15:0]),
      .key_clock     (panel_out[16]),
      .key_select_n  (panel_out[17]),
      .clock_jumper_n(!panel_in[0])
  );

endmodule

`default_nettype wire
