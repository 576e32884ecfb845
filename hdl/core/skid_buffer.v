// Puts registers in both directions of a valid/ready handshake, at no cost in throughput. A signal
// on the UP5K can pass only about four LUTs in a clock, so no ready signal may travel far.
//
// Everywhere in icekeys, a word moves on a clock edge at which valid and ready are both high, and
// valid never waits for ready.

`default_nettype none

module skid_buffer #(
    parameter WIDTH = 8
) (
    input wire clk,
    input wire rst,

    input  wire             in_valid,
    output reg              in_ready,
    input  wire [WIDTH-1:0] in_data,

    output reg              out_valid,
    input  wire             out_ready,
    output reg  [WIDTH-1:0] out_data
);

  reg  [WIDTH-1:0] spare;  // Holds a word while in_ready is low.
  wire             advance = out_ready || !out_valid;

  always @(posedge clk) begin
    if (in_ready) spare <= in_data;
    if (advance) out_data <= in_ready ? in_data : spare;

    in_ready  <= rst || advance || (in_ready && !in_valid);
    out_valid <= !rst && (!advance || in_valid || !in_ready);
  end

endmodule

`default_nettype wire
