// Computes the CRC-32 of Ethernet and zlib, one byte in each clock. A 16-bit checksum would let one
// damaged packet in 65,536 through, and a host sends millions of packets.

`default_nettype none

module crc32 (
    input wire clk,

    input wire       clear,  // Starts a new sum, and overrides `add`.
    input wire       add,
    input wire [7:0] data,   // Valid with `add`.

    output reg [31:0] sum  // Before the final inversion; valid a clock after `add`.
);

  localparam [31:0] POLYNOMIAL = 32'hEDB88320;

  function [31:0] remainder(input [7:0] value);
    integer i;
    begin
      remainder = {24'd0, value};
      for (i = 0; i < 8; i = i + 1)
      remainder = (remainder >> 1) ^ ({32{remainder[0]}} & POLYNOMIAL);
    end
  endfunction

  // A table for each nibble is only one LUT deep. Without `keep`, synthesis makes a chain of six.
  (* keep *) wire [7:0] index;
  (* keep *) wire [31:0] low_part, high_part;

  assign index = sum[7:0] ^ data;
  assign low_part = remainder({4'd0, index[3:0]});
  assign high_part = remainder({index[7:4], 4'd0});

  always @(posedge clk)
    if (clear) sum <= 32'hFFFFFFFF;
    else if (add) sum <= (sum >> 8) ^ low_part ^ high_part;

endmodule

`default_nettype wire
