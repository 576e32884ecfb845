// Memory that only the host reads and writes. What one program has set up, the
// next finds here, so that it can carry on without blanking the keys.

`default_nettype none

module saved_state #(
    // A power of two.
    parameter BYTES = 512
) (
    input wire clk,
    input wire rst,

    // Either may come only while `ready` is high.
    input  wire                     write,
    input  wire                     recall,
    output reg                      ready,
    input  wire [$clog2(BYTES)-1:0] address,
    input  wire [              7:0] write_data,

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
