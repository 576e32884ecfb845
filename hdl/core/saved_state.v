// Holds the saved state: memory that only the host writes (SAVE) and reads (RECALL). A program on
// the host leaves its settings here, so that the next one can carry on without blanking the keys.

`default_nettype none

module saved_state #(
    // A power of two.
    parameter BYTES = 512
) (
    input wire clk,
    input wire rst,

    // `write` and `recall` may come only while `ready` is high. `address` is valid with either, and
    // `write_data` with `write`.
    input  wire                     write,
    input  wire                     recall,
    output reg                      ready,
    input  wire [$clog2(BYTES)-1:0] address,
    input  wire [              7:0] write_data,

    // The recalled byte is valid with `read_valid`, and stays until it is taken.
    output reg        read_valid,
    input  wire       read_ready,
    output reg  [7:0] read_data
);

  (* no_rw_check *)
  reg [7:0] memory[0:BYTES-1];
  reg [$clog2(BYTES)-1:0] last_address;
  reg [7:0] last_data, fetched;
  reg writing, fetching, has_fetched;

  always @(posedge clk) begin
    if (writing) memory[last_address] <= last_data;
    if (fetching) fetched <= memory[last_address];
  end

  always @(posedge clk) begin
    {writing, fetching, last_address, last_data} <= {write, recall, address, write_data};
    has_fetched <= fetching;
    read_data <= fetched;
    read_valid <= has_fetched || (read_valid && !read_ready);
    ready <= ready ? !recall : read_valid && read_ready;

    if (rst) {ready, fetching, has_fetched, read_valid} <= 4'b1000;
  end

endmodule

`default_nettype wire
