// Turns a patch, which holds only the changed bytes of a picture, into an address and a value for
// each of those bytes. A picture has four quarters, a quarter has eight chunks, and a chunk has
// eight bytes. At each level, a mask says which parts follow.

`default_nettype none

module patch_expander (
    input wire clk,
    input wire rst,

    input  wire       start,           // Only after the last patch has finished.
    input  wire [3:0] first_quarters,  // The mask of quarters. Valid with `start`.
    output wire       finished,        // High as the patch's last value is taken.

    input  wire       in_valid,
    output wire       in_ready,
    input  wire [7:0] in_data,

    // For each byte, `address` is first valid with `addressing`. The value is then `in_data`, which
    // is valid with `passing` and `in_valid`.
    output reg        addressing,
    output reg        passing,
    input  wire       out_ready,
    output wire [7:0] address
);

  reg want_chunks, want_bytes;
  reg more_quarters, more_chunks, more_bytes;
  reg [3:0] quarters;
  reg [7:0] chunks, bytes;
  reg [2:0] chunk, byte_in_chunk;
  /* verilator lint_off UNUSEDSIGNAL */
  reg [2:0] quarter;
  /* verilator lint_on UNUSEDSIGNAL */

  // An empty mask selects its last part, so that even a malformed patch comes to an end.
  function [2:0] lowest(input [7:0] mask);
    integer i;
    begin
      lowest = 3'd7;
      for (i = 6; i >= 0; i = i - 1) if (mask[i]) lowest = i[2:0];
    end
  endfunction

  function [7:0] without_lowest(input [7:0] mask);
    integer i;
    for (i = 0; i < 8; i = i + 1) without_lowest[i] = mask[i] && |(mask & ~(8'hFF << i));
  endfunction

  /* verilator lint_off UNUSEDSIGNAL */
  wire [7:0] later_quarters = without_lowest({4'd0, quarters});
  /* verilator lint_on UNUSEDSIGNAL */
  wire passed = passing && in_valid && out_ready;
  wire chunk_ends = passed && !more_bytes;

  assign in_ready = want_chunks || want_bytes || (passing && out_ready);
  assign address = {quarter[1:0], chunk, byte_in_chunk};
  assign finished = chunk_ends && !more_chunks && !more_quarters;

  always @(posedge clk) begin
    want_chunks <= start || (chunk_ends && !more_chunks && more_quarters) ||
        (want_chunks && !in_valid);
    want_bytes <= (chunk_ends && more_chunks) || (in_valid ? want_chunks : want_bytes);
    addressing <= (want_bytes && in_valid) || (passed && more_bytes) || (addressing && !out_ready);
    passing <= (addressing && out_ready) || (passing && !passed);

    if (start) quarters <= first_quarters;
    if (want_chunks) chunks <= in_data;
    if (want_chunks) quarter <= lowest({4'd0, quarters});
    if (want_chunks && in_valid) quarters <= later_quarters[3:0];
    if (want_bytes) bytes <= in_data;
    if (want_bytes) chunk <= lowest(chunks);
    if (want_bytes && in_valid) chunks <= without_lowest(chunks);
    if (want_bytes) byte_in_chunk <= lowest(in_data);
    if (passing) byte_in_chunk <= lowest(bytes);
    if (addressing && out_ready) bytes <= without_lowest(bytes);

    if (addressing) {more_quarters, more_chunks} <= {|quarters, |chunks};
    if (addressing) more_bytes <= |without_lowest(bytes);

    if (rst) {want_chunks, want_bytes, addressing, passing} <= 4'd0;
  end

endmodule

`default_nettype wire
