// A FIFO whose reader sees words only once the writer has decided to keep them. The head needs that
// in both directions: a tile must get nothing from an envelope whose checksum is still unknown, and
// half a report must not hold up the reports of other tiles.

`default_nettype none

module staged_queue #(
    parameter WIDTH = 8,
    // The queue holds 2^ADDRESS_BITS words.
    parameter ADDRESS_BITS = 9,
    // How many writes may still come after `has_room` has fallen.
    parameter SLACK = 7
) (
    input wire clk,
    input wire rst,

    // `keep` passes on all words since the last `keep` or `drop`, and `drop` discards them. At most
    // one of the three pulses may be high in a clock.
    input  wire             write,
    input  wire [WIDTH-1:0] write_data,
    input  wire             keep,
    input  wire             drop,
    output reg              has_room,

    output reg              out_valid,
    input  wire             out_ready,
    output reg  [WIDTH-1:0] out_data,
    output wire             is_empty    // No kept word is left. It falls in the clock after `keep`.
);

  localparam TOP = ADDRESS_BITS;
  // `has_room` lags by a clock, in which one more word can be written.
  localparam [31:0] MOST_WITH_ROOM = (1 << ADDRESS_BITS) - SLACK - 2;

  // A word is read only after it has been kept, so never in the clock in which it is written.
  (* no_rw_check *) reg [WIDTH-1:0] memory[0:(1<<ADDRESS_BITS)-1];
  reg [TOP:0] written, kept, read;

  wire [TOP:0] level = written - read;
  wire fetch = read != kept && (out_ready || !out_valid);

  assign is_empty = read == kept && !out_valid;

  always @(posedge clk) begin
    if (write) begin
      memory[written[TOP-1:0]] <= write_data;
      written <= written + 1'b1;
    end
    if (drop) written <= kept;
    if (keep) kept <= written;
    has_room <= level <= MOST_WITH_ROOM[TOP:0];

    if (fetch) begin
      out_data <= memory[read[TOP-1:0]];
      read <= read + 1'b1;
    end
    out_valid <= fetch || (out_valid && !out_ready);

    if (rst) {written, kept, read, out_valid} <= {3 * TOP + 4{1'b0}};
  end

endmodule

`default_nettype wire
