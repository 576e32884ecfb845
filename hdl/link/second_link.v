// Receives the second lane: bytes in SPI mode 0, towards the board only. They cross to the core's
// clock as in spi_link. The lane has no select line, so a run of zeros that is longer than any
// packet finds the byte boundary instead: the next 1 bit begins a byte.

`default_nettype none
`include "protocol.vh"

module second_link #(
    parameter ALIGNING_BYTES = `IK_ALIGNING_BYTES
) (
    input wire clk,

    input wire second_clock,
    input wire second_data,

    output reg       rx_valid,  // High for one clock, and `rx_data` is valid with it.
    output reg [7:0] rx_data
);

  localparam [13:0] ALIGNING_BITS = 8 * ALIGNING_BYTES;

  reg [13:0] zeros = 14'd0;
  reg [2:0] bit_count = 3'd0;
  reg [6:0] incoming;
  reg [7:0] last_byte;
  reg byte_toggle = 1'b0;
  reg toggle_seen;
  wire toggle_now;

  wire aligning = (zeros & ALIGNING_BITS) == ALIGNING_BITS;

  always @(posedge second_clock) begin
    zeros <= second_data ? 14'd0 : zeros + {13'd0, !aligning};
    bit_count <= aligning ? {2'b00, second_data} : bit_count + 1'b1;
    incoming <= {incoming[5:0], second_data};
    if (&bit_count) begin
      last_byte   <= {incoming, second_data};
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
    rx_valid <= toggle_now != toggle_seen;
    if (toggle_now != toggle_seen) rx_data <= last_byte;
  end

endmodule

`default_nettype wire
