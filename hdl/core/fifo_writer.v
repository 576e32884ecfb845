// Where one lane writes in the packet FIFO, as offsets in the stream.

`default_nettype none

module fifo_writer #(
    parameter OFFSET_BITS = 16,
    parameter FULL_LEVEL = 8184
) (
    input wire clk,
    input wire rst,

    // At most one of these four at a time. A jump takes two clocks.
    input wire                   write,
    input wire                   keep,
    input wire                   drop,
    input wire                   jump,
    input wire [OFFSET_BITS-1:0] destination,

    input  wire [OFFSET_BITS-1:0] consumed,
    output reg  [OFFSET_BITS-1:0] position,  // Up to here, all is kept or left to the other lane.
    output reg  [OFFSET_BITS-1:0] written,
    output reg                    full       // Two clocks late.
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
