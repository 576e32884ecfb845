// Releases a port's lines while one key replies on them with its own clock, and turns the reply
// into records.
//
// It is not confirmed on which clock edge a key's data is valid. The data is therefore sampled just
// before both edges, and the host keeps the reading that makes sense. The port takes the lines back
// only after a silence, or after 512 bytes from a key that does not stop.

`default_nettype none
`include "protocol.vh"

module reply_listener (
    input wire clk,
    input wire rst,
    input wire restart,  // Discards the reply, but still lets the key finish it.

    // `timeout` is valid with `start`. It is the number of slow ticks to wait for the first clock
    // edge. After that, a silence of a quarter of that time ends the reply.
    input wire       start,
    input wire [9:0] timeout,
    input wire       slow_tick,

    output reg busy,       // From the clock after `start` until the last record has been taken.
    output reg releasing,  // While the key may drive the lines.

    // From the pins; asynchronous.
    input wire reply_clock,
    input wire reply_data,

    // A record for each of the first 32 bytes, and one for the end.
    output reg         record_valid,
    input  wire        record_ready,
    output wire [31:0] record
);

  reg [10:0] time_left;  // The time is over when this is negative.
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
    // When an edge is detected, the oldest of these samples is from one to two clocks before it.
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

    // A byte is lost if the record queue is full, which leaves the reply incomplete.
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
