// Carries bytes in both directions over SPI mode 0, at up to 30 MHz. The core's 48 MHz is too slow
// to sample that, so the shift registers run on SCK itself. Only one signal, which toggles after
// each byte, is synchronised to the core's clock. The data registers `last_byte` and `next_byte`
// are stable when the other side reads them, as long as SCK is slower than the core's clock.
//
// SPI cannot be made to wait. A byte that is not taken in time is replaced by the next, and the
// packet's checksum then fails.

`default_nettype none
`include "protocol.vh"

module spi_link (
    input wire clk,
    input wire rst,

    input  wire spi_sck,
    input  wire spi_select_n,  // High restarts the count of bits.
    input  wire spi_mosi,
    output wire spi_miso,

    output reg        rx_valid,
    input  wire       rx_ready,
    output reg  [7:0] rx_data,

    // `tx_ready` is high for one clock in each byte. Filler is sent if `tx_valid` is low then.
    input  wire       tx_valid,
    output reg        tx_ready,
    input  wire [7:0] tx_data
);

  reg [2:0] bit_count = 3'd0;
  reg [6:0] incoming;
  reg [7:0] last_byte, next_byte;
  reg [7:0] outgoing = `IK_FILLER;
  reg byte_toggle = 1'b0;
  reg toggle_seen;
  wire toggle_now;

  // MISO changes on the rising edge, half a cycle earlier than is usual. The FTDI chip needs 11 ns
  // of setup time, so a bit sent on the falling edge would have under 6 ns to reach it.
  assign spi_miso = outgoing[7];

  always @(posedge spi_sck or posedge spi_select_n)
    if (spi_select_n) bit_count <= 3'd0;
    else bit_count <= bit_count + 1'b1;

  always @(posedge spi_sck) begin
    incoming <= {incoming[5:0], spi_mosi};
    outgoing <= outgoing << 1;
    if (&bit_count) begin
      last_byte <= {incoming, spi_mosi};
      outgoing <= next_byte;
      byte_toggle <= !byte_toggle;
    end
  end

  synchroniser crossing (
      .clk(clk),
      .in (byte_toggle),
      .out(toggle_now)
  );

  always @(posedge clk) begin
    toggle_seen <= toggle_now;
    tx_ready <= toggle_now != toggle_seen;

    if (tx_ready) begin
      rx_data   <= last_byte;
      next_byte <= tx_valid ? tx_data : `IK_FILLER;
    end
    rx_valid <= tx_ready || (rx_valid && !rx_ready);

    if (rst) {rx_valid, next_byte} <= {1'b0, `IK_FILLER};
  end

endmodule

`default_nettype wire
