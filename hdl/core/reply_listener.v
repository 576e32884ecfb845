// Lets go of a port's lines while one key answers on them with its own clock.
//
// Which edge a key means is unconfirmed, so data is sampled just before both,
// and the host keeps the reading that makes sense. The lines are taken back
// only after a silence, or after 512 bytes from a key that will not stop.

`default_nettype none
`include "protocol.vh"

module reply_listener (
    input wire clk,
    input wire rst,
    input wire restart,  // Nobody wants the reply any more. The key still gets to finish.

    input wire       start,
    input wire [9:0] timeout,  // In ticks, until the first edge; a quarter of it between edges.
    input wire       slow_tick,

    output reg busy,       // From the clock after `start`.
    output reg releasing,

    // From the pins; asynchronous.
    input wire reply_clock,
    input wire reply_data,

    // A record for each of the first 32 bytes, and one for the end.
    output reg         record_valid,
    input  wire        record_ready,
    output wire [31:0] record
);

  reg [10:0] time_left;  // Has run out when negative.
  reg [7:0] silence, at_falling, at_rising;
  reg [15:0] bytes;
  reg [12:0] bits;
  reg [2:0] data_before;
  reg clock_before, fell, rose, byte_done, wanted, is_end;

  wire clock_now, data_now;
  wire over = time_left[10] || bits[12];

  assign record = {is_end ? `IK_RECORD_REPLY_END : `IK_RECORD_REPLY, 12'd0, bytes};

  synchroniser #(
      .WIDTH(2)
  ) crossing (
      .clk(clk),
      .in ({reply_clock, reply_data}),
      .out({clock_now, data_now})
  );

  always @(posedge clk) begin
    // The oldest is from one to two clocks ahead of the edge.
    data_before <= {data_before[1:0], data_now};
    clock_before <= clock_now;
    fell <= releasing && clock_before && !clock_now;
    rose <= releasing && !clock_before && clock_now;

    if (fell) at_falling <= {at_falling[6:0], data_before[2]};
    if (rose) at_rising <= {at_rising[6:0], data_before[2]};
    byte_done <= rose && &bits[2:0] && bits[11:8] == 0;

    if (start) bits <= 13'd0;
    else if (rose) bits <= bits + 1'b1;

    if (start) silence <= timeout[9:2];
    if (start) time_left <= {1'b0, timeout};
    else if (fell || rose) time_left <= {3'b000, silence};
    else if (slow_tick) time_left <= time_left - 1'b1;

    releasing <= start || (releasing && !over);
    busy <= start || (busy && (releasing || wanted || record_valid));

    // A byte that finds the queue full is lost, and the reply then makes no sense.
    if (record_valid) begin
      record_valid <= !record_ready;
    end else if (wanted && (byte_done || !releasing)) begin
      {record_valid, is_end, bytes} <= {1'b1, !releasing, at_falling, at_rising};
      wanted <= releasing;
    end
    if (start) wanted <= 1'b1;

    if (restart) {wanted, record_valid} <= 2'b00;
    if (rst) {busy, releasing} <= 2'b00;
  end

endmodule

`default_nettype wire
