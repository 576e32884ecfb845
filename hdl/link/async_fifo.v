// A small FIFO that carries bytes between two unrelated clocks. Each side sees the other's pointer
// in Gray code, a few clocks late. The delay is safe: it only makes the FIFO seem fuller to the
// writer, and emptier to the reader.

`default_nettype none

module async_fifo #(
    // The FIFO holds 2^ADDRESS_BITS bytes.
    parameter ADDRESS_BITS = 4,
    // How many writes may still come after `in_ready` has been seen low.
    parameter SLACK = 0
) (
    // The resets must overlap for four clocks of each side.
    input  wire       in_clk,
    input  wire       in_rst,
    input  wire       in_write,
    output reg        in_ready,
    input  wire [7:0] in_data,

    input  wire       out_clk,
    input  wire       out_rst,
    output reg        out_valid,
    input  wire       out_ready,
    output reg  [7:0] out_data
);

  localparam TOP = ADDRESS_BITS;
  localparam [31:0] MOST_WHEN_READY = (1 << ADDRESS_BITS) - 1 - SLACK;

  generate
    if (SLACK + 2 > 1 << ADDRESS_BITS) begin : check
      SLACK_leaves_no_room stop ();
    end
  endgenerate

  function [TOP:0] to_gray(input [TOP:0] count);
    to_gray = count ^ (count >> 1);
  endfunction

  function [TOP:0] from_gray(input [TOP:0] gray);
    integer i;
    for (i = 0; i <= TOP; i = i + 1) from_gray[i] = ^(gray >> i);
  endfunction

  reg [7:0] memory[0:(1<<ADDRESS_BITS)-1];
  reg [TOP:0] written, written_gray, read, read_gray;
  wire [TOP:0] written_gray_seen, read_gray_seen;

  wire [TOP:0] next_written = written + {{TOP{1'b0}}, in_write};
  wire [TOP:0] level = next_written - from_gray(read_gray_seen);
  wire fetch = read_gray != written_gray_seen && (out_ready || !out_valid);

  synchroniser #(
      .WIDTH(TOP + 1)
  ) to_writer (
      .clk(in_clk),
      .in (read_gray),
      .out(read_gray_seen)
  );

  synchroniser #(
      .WIDTH(TOP + 1)
  ) to_reader (
      .clk(out_clk),
      .in (written_gray),
      .out(written_gray_seen)
  );

  always @(posedge in_clk) begin
    if (in_write) memory[written[TOP-1:0]] <= in_data;
    written <= next_written;
    written_gray <= to_gray(next_written);
    in_ready <= level <= MOST_WHEN_READY[TOP:0];

    if (in_rst) {written, written_gray, in_ready} <= {2 * TOP + 3{1'b0}};
  end

  always @(posedge out_clk) begin
    if (fetch) begin
      out_data <= memory[read[TOP-1:0]];
      read <= read + 1'b1;
      read_gray <= to_gray(read + 1'b1);
    end
    out_valid <= fetch || (out_valid && !out_ready);

    if (out_rst) {read, read_gray, out_valid} <= {2 * TOP + 3{1'b0}};
  end

endmodule

`default_nettype wire
