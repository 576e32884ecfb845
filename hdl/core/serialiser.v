// Spreads a word over slots, and says for each slot where the bit comes from: a constant, each
// key's own buffer, or each key's own parity. A byte is sent with its most significant bit first,
// and the host mirrors the bytes for keys that expect the opposite order.

`default_nettype none

module serialiser (
    input wire clk,
    input wire rst,

    input wire tick,    // The last clock of a slot.
    input wire framed,  // Adds a start bit, parity and two stop bits.

    // From the sequencer. The word's description is valid with `word_valid`.
    input  wire       word_valid,
    output wire       word_ready,
    input  wire       word_is_literal,
    input  wire       word_is_nibble,  // Four zeros, then a nibble from the buffer.
    input  wire [7:0] word_literal,
    input  wire       word_even,       // Even parity instead of odd.
    input  wire [9:0] word_address,    // In nibbles.

    output wire next_from_buffer,  // Valid with `tick`: the next value of `slot_from_buffer`.

    // These describe the slot that began after the last tick.
    output reg        slot_active,  // The slot is part of a word, and not idle.
    output reg        slot_from_buffer,
    output reg        slot_is_parity,
    output reg        slot_level,   // The constant bit, or 1 to invert the parity.
    output reg [11:0] slot_address  // In bits; bit 0 is a byte's least significant.
);

  // Each has a bit for each coming slot, with the next slot's at the top.
  reg [11:0] active, from_buffer, is_parity, level;
  reg [11:0] address;

  wire [7:0] buffer_bits = word_is_literal ? 8'h00 : word_is_nibble ? 8'h0F : 8'hFF;
  wire [7:0] constant_bits = word_is_literal ? word_literal : 8'h00;

  assign word_ready = !active[11];
  assign next_from_buffer = active[11] && from_buffer[11];

  always @(posedge clk) begin
    if (word_ready) begin
      active <= {word_valid, 7'h7F, {4{framed}}};
      from_buffer <= framed ? {1'b0, buffer_bits, 3'b000} : {buffer_bits, 4'b0000};
      is_parity <= {9'd0, framed, 2'b00};
      level <= framed ? {1'b0, constant_bits, !word_even, 2'b11} : {constant_bits, 4'b1111};
      address <= {word_address[9:1], word_address[0] || !word_is_nibble, 2'b11};
    end else if (tick) begin
      active <= active << 1;
      from_buffer <= from_buffer << 1;
      is_parity <= is_parity << 1;
      level <= level << 1;
      address[2:0] <= address[2:0] - {2'b00, from_buffer[11]};
    end

    if (tick) begin
      slot_active <= active[11];
      slot_from_buffer <= next_from_buffer;
      slot_is_parity <= active[11] && is_parity[11];
      slot_level <= !active[11] || level[11];
      slot_address <= address;
    end

    if (rst) begin
      active[11] <= 1'b0;
      {slot_active, slot_from_buffer, slot_is_parity, slot_level} <= 4'b0001;
    end
  end

endmodule

`default_nettype wire
