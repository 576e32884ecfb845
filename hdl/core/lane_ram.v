// A single-port RAM with a write enable for each lane, in the form that Yosys
// maps to the UP5K's SPRAM or to block RAM.

`default_nettype none

module lane_ram #(
    parameter LANES = 16,
    parameter LANE_BITS = 4,
    parameter ADDRESS_BITS = 10
) (
    input wire clk,

    input  wire [   ADDRESS_BITS-1:0] address,
    input  wire [          LANES-1:0] write_lanes,  // None: a read.
    input  wire [LANES*LANE_BITS-1:0] write_data,
    output reg  [LANES*LANE_BITS-1:0] read_data     // Valid a clock after a read.
);

  reg [LANES*LANE_BITS-1:0] memory[0:(1<<ADDRESS_BITS)-1];
  integer lane;

  always @(posedge clk)
    if (|write_lanes) begin
      for (lane = 0; lane < LANES; lane = lane + 1)
      if (write_lanes[lane])
        memory[address][lane*LANE_BITS+:LANE_BITS] <= write_data[lane*LANE_BITS+:LANE_BITS];
    end else begin
      read_data <= memory[address];
    end

endmodule

`default_nettype wire
