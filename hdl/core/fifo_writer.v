// Tracks where one lane writes in the packet FIFO, as offsets in the stream. `write` advances
// `written` by a byte. `keep` then moves `position` up to it, and `drop` moves it back to
// `position`. `jump` moves both to `destination`.

`default_nettype none

module fifo_writer #(
    parameter OFFSET_BITS = 16,
    parameter FULL_LEVEL = 8184
) (
    input wire clk,
    input wire rst,

    // At most one of these four may be high at a time. A jump takes two clocks.
    input wire                   write,
    input wire                   keep,
    input wire                   drop,
    input wire                   jump,
    input wire [OFFSET_BITS-1:0] destination,  // Valid with `jump`.

    input  wire [OFFSET_BITS-1:0] consumed,
    output reg  [OFFSET_BITS-1:0] position,  // All bytes before this were kept or skipped.
    output reg  [OFFSET_BITS-1:0] written,   // Where the next byte goes.
    output reg                    full       // Lags the offsets by two clocks.
);

  localparam [31:0] LIMIT = FULL_LEVEL;

  reg [OFFSET_BITS-1:0] level;
  reg jumped;

  always @(posedge clk) begin
    if (jump || drop) written <= jump ? destination : position;
    else if (write) written <= written + 1'b1;
    jumped <= jump;
    if (keep || jumped) position <= written;

    level <= written - consumed;
    full  <= level >= LIMIT[OFFSET_BITS-1:0];

    if (rst) {position, written} <= 0;
  end

endmodule

`default_nettype wire
