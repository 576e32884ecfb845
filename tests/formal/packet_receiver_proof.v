// After any bytes at all, MAX_PAYLOAD + 10 filler bytes leave the receiver hunting for a packet.
// Method: pdr 26

`default_nettype none
`include "proof.vh"
`include "protocol.vh"

module packet_receiver_proof (
    input  wire        clk,
    input  wire        in_valid,
    input  wire [ 7:0] in_data,
    input  wire        fifo_full,
    input  wire        may_skip,
    input  wire [15:0] fifo_position,
    output wire        wrong,
    output wire        reached
);

  localparam MAX_PAYLOAD = 4, ENOUGH = MAX_PAYLOAD + 10;

  reg rst = 1'b1;
  reg [3:0] fillers = 4'd0;
  reg was_in_payload = 1'b0;
  wire in_ready;
  `PEEK(9, state, \dut.state )

  packet_receiver #(.MAX_PAYLOAD(MAX_PAYLOAD)) dut (
      .clk, .rst, .in_valid, .in_ready, .in_data, .fifo_full, .fifo_position, .may_skip
  );

  always @(posedge clk) begin
    rst <= 1'b0;
    if (!rst && in_valid && in_ready)
      fillers <= in_data != `IK_FILLER ? 4'd0 : fillers + (fillers != ENOUGH);
    if (!rst && state[4]) was_in_payload <= 1'b1;
  end

  // The receiver may still be checking the last packet, but then it takes no byte.
  assign wrong = fillers == ENOUGH && ((in_ready && state != 9'd1) || state[4]);
  assign reached = fillers == ENOUGH && was_in_payload;

endmodule

`default_nettype wire
