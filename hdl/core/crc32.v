// CRC-32 as in Ethernet and zlib, a byte a clock. Sixteen bits would let one
// damaged packet in 65,536 through, and a show sends millions.

`default_nettype none

module crc32 (
    input wire clk,

    input wire       clear,  // Starts a new sum; wins over `add`.
    input wire       add,
    input wire [7:0] data,

    output reg [31:0] sum  // Before the final inversion; valid a clock after `add`.
);

  localparam [31:0] POLYNOMIAL = 32'hEDB88320;

  function [31:0] advance(input [31:0] crc, input [7:0] value);
    integer i;
    begin
      advance = crc ^ {24'd0, value};
      for (i = 0; i < 8; i = i + 1) advance = (advance >> 1) ^ ({32{advance[0]}} & POLYNOMIAL);
    end
  endfunction

  always @(posedge clk)
    if (clear) sum <= 32'hFFFFFFFF;
    else if (add) sum <= advance(sum, data);

endmodule

`default_nettype wire
