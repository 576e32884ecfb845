// The top module for an iCE40-HX8K Breakout with an FT232H. It has three ports of eight keys, each
// key on its own pin. Pictures fill 24 of the chip's 32 block RAMs.

`default_nettype none
`include "protocol.vh"

module hx8k (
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

    // To each port's 5 V translators.
    inout  wire [23:0] key_data,
    inout  wire [ 2:0] key_clock,
    output wire [ 2:0] key_select_n,
    output wire [ 2:0] key_direction,

    // To the 74HC165s.
    output wire switch_load_n,
    output wire switch_clock,
    input  wire switch_data,

    input wire [2:0] clock_jumper_n,  // Grounded for ScreenKeys.
    input wire [2:0] read_jumper_n    // Grounded if key_direction is wired.
);

  wire clk, rst, rx_valid, rx_ready, tx_valid, tx_ready;
  wire [7:0] rx_data, tx_data;
  wire [2:0] pin_shift, pin_latch, pin_clock, pin_select, pin_release, pin_reply_clock;
  wire [23:0] pin_data, pin_reply_data;
  wire [5:0] unused_pace;
  wire [2:0] clock_jumper, read_jumper;

  hx8k_base base (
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

  synchroniser #(
      .WIDTH(6)
  ) jumpers (
      .clk(clk),
      .in (~{clock_jumper_n, read_jumper_n}),
      .out({clock_jumper, read_jumper})
  );

  icekeys_core #(
      .BOARD(`IK_BOARD_HX8K),
      .FEATURES(8'd1 << `IK_FEATURE_BACK_PRESSURE),
      .PORTS(3),
      .DATA_LINES(8),
      .SLICE_BITS(8),
      .FIFO_BYTES(512),
      .MAX_PAYLOAD(256)
  ) core (
      .clk            (clk),
      .rst            (rst),
      .rx_valid       (rx_valid),
      .rx_ready       (rx_ready),
      .rx_data        (rx_data),
      .tx_valid       (tx_valid),
      .tx_ready       (tx_ready),
      .tx_data        (tx_data),
      .second_valid   (1'b0),
      .second_data    (8'd0),
      .clock_jumper   (clock_jumper),
      .read_jumper    (read_jumper),
      .switch_load_n  (switch_load_n),
      .switch_clock   (switch_clock),
      .switch_data    (switch_data),
      .pin_shift      (pin_shift),
      .pin_data       (pin_data),
      .pin_latch      (pin_latch),
      .pin_pace       (unused_pace),
      .pin_clock      (pin_clock),
      .pin_select     (pin_select),
      .pin_release    (pin_release),
      .pin_reply_clock(pin_reply_clock),
      .pin_reply_data (pin_reply_data)
  );

  genvar index;
  generate
    for (index = 0; index < 3; index = index + 1) begin : ports
      direct_pins #(
          .DATA_LINES(8)
      ) pins (
          .clk            (clk),
          .rst            (rst),
          .pin_shift      (pin_shift[index]),
          .pin_data       (pin_data[8*index+:8]),
          .pin_latch      (pin_latch[index]),
          .pin_clock      (pin_clock[index]),
          .pin_select     (pin_select[index]),
          .pin_release    (pin_release[index]),
          .pin_reply_clock(pin_reply_clock[index]),
          .pin_reply_data (pin_reply_data[8*index+:8]),
          .key_data       (key_data[8*index+:8]),
          .key_clock      (key_clock[index]),
          .key_select_n   (key_select_n[index]),
          .key_direction  (key_direction[index])
      );
    end
  endgenerate

endmodule

`default_nettype wire
