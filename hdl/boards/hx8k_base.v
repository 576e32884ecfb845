// What every design on an HX8K Breakout with an FT232H needs: 48 MHz from the
// 12 MHz oscillator, a reset, and the FIFO link with its pads.

`default_nettype none

module hx8k_base #(
    parameter RX_BITS = 4  // See fifo_link.
) (
    input wire clock_12mhz,

    input  wire       fifo_clock,
    inout  wire [7:0] fifo_data,
    input  wire       fifo_rxf_n,
    input  wire       fifo_txe_n,
    output wire       fifo_rd_n,
    output wire       fifo_wr_n,
    output wire       fifo_siwu_n,
    output wire       fifo_oe_n,

    output wire clk,
    output wire rst,

    output wire       rx_valid,
    input  wire       rx_ready,
    output wire [7:0] rx_data,
    input  wire       tx_valid,
    output wire       tx_ready,
    input  wire [7:0] tx_data
);

  // An inverted output is high from configuration on, with or without a clock.
  localparam [5:0] REGISTERED_IN = 6'b000000, INVERTED_OUT = 6'b011101, BOTH_WAYS = 6'b100100;

  wire locked, chip_clk, link_locked, link_pll_reset, chip_clock_steady, rxf_n, txe_n;
  wire chip_drives, read_strobe, write_strobe, send_now, bus_drive;
  wire [7:0] bus_in, bus_out;

  /* verilator lint_off PINMISSING */

  // 48 MHz is 12 MHz x 64 / 16.
  SB_PLL40_CORE #(
      .FEEDBACK_PATH("SIMPLE"),
      .DIVR(4'd0),
      .DIVF(7'd63),
      .DIVQ(3'd4),
      .FILTER_RANGE(3'd1)
  ) core_pll (
      .REFERENCECLK(clock_12mhz),
      .PLLOUTGLOBAL(clk),
      .LOCK        (locked),
      .RESETB      (1'b1),
      .BYPASS      (1'b0)
  );

  // The FT232H guarantees no hold time, so the clock must not reach the pads' registers late.
  // Feeding the global clock back into the PLL cancels the delay of the clock network.
  SB_PLL40_PAD #(
      .FEEDBACK_PATH("EXTERNAL"),
      .DIVR(4'd0),
      .DIVF(7'd0),
      .DIVQ(3'd4),
      .FILTER_RANGE(3'd4)
  ) link_pll (
      .PACKAGEPIN  (fifo_clock),
      .PLLOUTGLOBAL(chip_clk),
      .EXTFEEDBACK (chip_clk),
      .LOCK        (link_locked),
      .RESETB      (!link_pll_reset),
      .BYPASS      (1'b0)
  );

  // nextpnr places every LUT that LOCK feeds beside the PLL, where only a few fit. So LOCK feeds
  // only this one, which computes `link_locked && !rst`.
  (* keep *)
  SB_LUT4 #(
      .LUT_INIT(16'h0002)
  ) lock_buffer (
      .I0(link_locked),
      .I1(rst),
      .I2(1'b0),
      .I3(1'b0),
      .O (chip_clock_steady)
  );

  SB_IO #(
      .PIN_TYPE(BOTH_WAYS)
  ) data_pads[7:0] (
      .PACKAGE_PIN  (fifo_data),
      .INPUT_CLK    (chip_clk),
      .OUTPUT_CLK   (chip_clk),
      .OUTPUT_ENABLE(bus_drive),
      .D_OUT_0      (bus_out),
      .D_IN_0       (bus_in)
  );

  /* verilator lint_off ASSIGNIN */
  SB_IO #(
      .PIN_TYPE(REGISTERED_IN),
      .PULLUP  (1'b1)
  ) flag_pads[1:0] (
      .PACKAGE_PIN({fifo_rxf_n, fifo_txe_n}),
      .INPUT_CLK  (chip_clk),
      .D_IN_0     ({rxf_n, txe_n})
  );
  /* verilator lint_on ASSIGNIN */

  SB_IO #(
      .PIN_TYPE(INVERTED_OUT)
  ) strobe_pads[3:0] (
      .PACKAGE_PIN({fifo_oe_n, fifo_rd_n, fifo_wr_n, fifo_siwu_n}),
      .OUTPUT_CLK (chip_clk),
      .D_OUT_0    ({chip_drives, read_strobe, write_strobe, send_now})
  );

  /* verilator lint_on PINMISSING */

  reset_generator reset (
      .clk         (clk),
      .clock_steady(locked),
      .rst         (rst)
  );

  // The FT232H's clock starts when a host opens it, and stops each time that it is closed.
  pll_restarter restarter (
      .clk      (clk),
      .rst      (rst),
      .locked   (chip_clock_steady),
      .pll_reset(link_pll_reset)
  );

  fifo_link #(
      .RX_BITS(RX_BITS)
  ) link (
      .clk              (clk),
      .rx_valid         (rx_valid),
      .rx_ready         (rx_ready),
      .rx_data          (rx_data),
      .tx_valid         (tx_valid),
      .tx_ready         (tx_ready),
      .tx_data          (tx_data),
      .chip_clk         (chip_clk),
      .chip_clock_steady(chip_clock_steady),
      .chip_has_data    (!rxf_n),
      .chip_has_room    (!txe_n),
      .bus_in           (bus_in),
      .chip_drives      (chip_drives),
      .read_strobe      (read_strobe),
      .write_strobe     (write_strobe),
      .send_now         (send_now),
      .bus_out          (bus_out),
      .bus_drive        (bus_drive)
  );

endmodule

`default_nettype wire
