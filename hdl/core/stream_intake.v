// The intake turns the bytes of one or two lanes into the command stream. The link can corrupt,
// lose or repeat bytes, and the command decoder could not undo a wrong command. So a packet
// receiver checks each lane's packets, and the packet FIFO holds their payload back until it is
// known to be good. This module connects those parts, and decides when the second lane may be used.
//
// These must always hold:
// - The stream that comes out is the host's, with each byte once and in order. It holds nothing
//   from a packet that was damaged, had the wrong offset, or found no room.
// - The second lane affects the FIFO only while it has joined. It joins with a POLL that carries
//   the first lane's token, so bytes left over from an earlier attempt are ignored.
// - A lane that has had a packet rejected never moves past bytes of the other lane: the first lane
//   refuses every SKIP, and the second lane leaves. This is needed because a payload is written
//   before its checksum is known, so a packet with a damaged length may overwrite what the other
//   lane has stored after it.
// - Only a restart, or a POLL with a new token on the first lane, ends that state. A new token
//   discards all bytes beyond `received`, and the second lane must then join again.

`default_nettype none
`include "protocol.vh"

module stream_intake #(
    parameter FIFO_BYTES = 8192,
    parameter FIFO_SLACK = 8,  // See SLACK in packet_fifo.
    parameter MAX_PAYLOAD = `IK_MAX_PAYLOAD,
    parameter BACK_PRESSURE = 0,
    parameter SECOND_LANE = 0
) (
    input wire clk,
    input wire rst,
    input wire restart,  // Empties the FIFO, and sets the stream offset to 0.

    // The first lane. With a second lane, its bytes also come at least six clocks apart.
    input  wire       rx_valid,
    output wire       rx_ready,
    input  wire [7:0] rx_data,

    // The second lane cannot be made to wait. Its bytes come at least six clocks apart.
    /* verilator lint_off UNUSEDSIGNAL */
    input wire       second_valid,
    input wire [7:0] second_data,
    /* verilator lint_on UNUSEDSIGNAL */

    output wire       stream_valid,
    input  wire       stream_ready,
    output wire [7:0] stream_data,

    // `hello` and `poll` are high for one clock after a good packet of that kind on the first lane.
    // `records_taken` and `gates_opened` are valid with `poll`.
    output wire       hello,
    output wire       poll,
    output wire [7:0] records_taken,
    output wire [7:0] gates_opened,
    output reg  [7:0] token,      // Of the last HELLO or POLL, from the clock after it.
    output reg        new_token,  // Valid with `poll`: its token differs from the last.

    // For the status report. `changed` is a pulse that asks for one, and the rest are always valid.
    output wire        changed,
    output reg  [ 7:0] rejected,       // Changes whenever a packet is rejected.
    output wire        second_joined,  // The second lane is in use.
    output wire [15:0] received,
    output wire [15:0] consumed
);

  /* verilator lint_off UNUSEDSIGNAL */
  wire [1:0] write, keep, drop, skip, full;
  wire [31:0] position;
  /* verilator lint_on UNUSEDSIGNAL */
  wire [31:0] skip_to;
  wire [15:0] write_data;
  wire [7:0] packet_token;
  wire joins;
  reg rewind, first_damaged;

  assign changed = |drop || joins || (|keep && !BACK_PRESSURE);

  always @(posedge clk) begin
    new_token <= packet_token != token;
    if (hello || poll) token <= packet_token;
    rewind <= poll && new_token;
    first_damaged <= !restart && !rewind && (first_damaged || drop[0]);
    if (|drop) rejected <= rejected + 1'b1;
    if (rst) {token, rejected} <= 16'd0;
  end

  packet_receiver #(
      .MAX_PAYLOAD(MAX_PAYLOAD),
      .WAITS(BACK_PRESSURE)
  ) receiver (
      .clk          (clk),
      .rst          (rst),
      .in_valid     (rx_valid),
      .in_ready     (rx_ready),
      .in_data      (rx_data),
      .fifo_write   (write[0]),
      .fifo_data    (write_data[7:0]),
      .fifo_keep    (keep[0]),
      .fifo_drop    (drop[0]),
      .fifo_full    (full[0]),
      .fifo_position(position[15:0]),
      .may_skip     (SECOND_LANE && !first_damaged),
      .hello        (hello),
      .poll         (poll),
      .skip         (skip[0]),
      .records_taken(records_taken),
      .token        (packet_token),
      .gates_opened (gates_opened),
      .skip_to      (skip_to[15:0])
  );

  generate
    if (SECOND_LANE) begin : two
      wire writes, keeps, drops, skips, polls;
      wire [7:0] second_token;
      reg joined, damaged, has_token;

      assign {write[1], keep[1], drop[1], skip[1]} = {writes, keeps, drops, skips} & {4{joined}};
      assign joins = polls && has_token && !damaged;
      assign second_joined = joined;

      always @(posedge clk) begin
        has_token <= second_token == token;
        joined <= !restart && !rewind && !drops && (joined || joins);
        damaged <= !restart && !rewind && (damaged || drop[1]);
      end

      /* verilator lint_off PINCONNECTEMPTY */
      packet_receiver #(
          .MAX_PAYLOAD(MAX_PAYLOAD),
          .WAITS(0)
      ) second_receiver (
          .clk          (clk),
          .rst          (rst),
          .in_valid     (second_valid),
          .in_ready     (),
          .in_data      (second_data),
          .fifo_write   (writes),
          .fifo_data    (write_data[15:8]),
          .fifo_keep    (keeps),
          .fifo_drop    (drops),
          .fifo_full    (full[1]),
          .fifo_position(position[31:16]),
          .may_skip     (1'b1),
          .hello        (),
          .poll         (polls),
          .skip         (skips),
          .records_taken(),
          .token        (second_token),
          .gates_opened (),
          .skip_to      (skip_to[31:16])
      );
      /* verilator lint_on PINCONNECTEMPTY */
    end else begin : one
      assign {write[1], keep[1], drop[1], skip[1], joins, second_joined} = 6'd0;
      assign {write_data[15:8], skip_to[31:16]} = 24'd0;
    end
  endgenerate

  packet_fifo #(
      .BYTES(FIFO_BYTES),
      .SLACK(FIFO_SLACK),
      .SECOND_LANE(SECOND_LANE)
  ) fifo (
      .clk       (clk),
      .rst       (restart),
      .write     (write),
      .write_data(write_data),
      .keep      (keep),
      .drop      (drop),
      .skip      (skip),
      .skip_to   (skip_to),
      .full      (full),
      .position  (position),
      .rewind    (rewind),
      .out_valid (stream_valid),
      .out_ready (stream_ready),
      .out_data  (stream_data),
      .received  (received),
      .consumed  (consumed)
  );

endmodule

`default_nettype wire
