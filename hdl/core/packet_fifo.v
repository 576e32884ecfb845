// Holds the command stream while the keys are busy, and hides each packet from
// the decoder until its checksum has passed. Its two pointers are the stream
// offsets that acknowledge the host's bytes and give it credit for more.
//
// With two lanes it also puts the stream in order. Each lane writes its packets
// at their own offsets, and skips what the other carries. Each skip of the first
// lane stands for one packet of the second, so one count says who is ahead.

`default_nettype none

module packet_fifo #(
    // A power of two.
    parameter BYTES = 8192,
    // `full` comes this many bytes early, because it comes some clocks late.
    parameter SLACK = 8,
    parameter SECOND_LANE = 0,
    parameter OFFSET_BITS = 16
) (
    input wire clk,
    input wire rst,

    // A bit or a field for each lane: see fifo_writer. With two lanes, each may write only in
    // every third clock, and must wait three clocks after any of the other signals.
    /* verilator lint_off UNUSEDSIGNAL */
    input  wire [              1:0] write,
    input  wire [             15:0] write_data,
    input  wire [              1:0] keep,        // Passes on all that was written.
    input  wire [              1:0] drop,        // Forgets all since the last `keep`.
    input  wire [              1:0] skip,
    input  wire [2*OFFSET_BITS-1:0] skip_to,
    output wire [              1:0] full,
    output wire [2*OFFSET_BITS-1:0] position,

    // Forgets all beyond `received`. The first lane goes on from there, the second from 0.
    input wire rewind,
    /* verilator lint_on UNUSEDSIGNAL */

    output wire       out_valid,
    input  wire       out_ready,
    output wire [7:0] out_data,

    output wire [OFFSET_BITS-1:0] received,  // Bytes kept, with no gap before them.
    output reg  [OFFSET_BITS-1:0] consumed   // Bytes whose room is free again.
);

  localparam BITS = $clog2(BYTES);

  generate
    if (BYTES != 1 << BITS || BITS >= OFFSET_BITS) begin : check
      BYTES_must_be_a_power_of_two_that_the_offsets_exceed stop ();
    end
  endgenerate

  (* no_rw_check *)
  reg [7:0] memory[0:BYTES-1];
  reg [OFFSET_BITS-1:0] after_consumed;
  reg [7:0] fetched;
  reg has_one, fetched_valid;

  /* verilator lint_off UNUSEDSIGNAL */
  wire [OFFSET_BITS-1:0] first_written;
  /* verilator lint_on UNUSEDSIGNAL */
  wire store, fetched_ready;
  wire [BITS-1:0] store_address;
  wire [7:0] store_data;
  wire fetch = has_one && (fetched_ready || !fetched_valid);

  fifo_writer #(
      .OFFSET_BITS(OFFSET_BITS),
      .FULL_LEVEL (BYTES - SLACK)
  ) first (
      .clk        (clk),
      .rst        (rst),
      .write      (write[0]),
      .keep       (keep[0]),
      .drop       (drop[0]),
      .jump       (SECOND_LANE && (skip[0] || rewind)),
      .destination(rewind ? received : skip_to[0+:OFFSET_BITS]),
      .consumed   (consumed),
      .position   (position[0+:OFFSET_BITS]),
      .written    (first_written),
      .full       (full[0])
  );

  generate
    if (SECOND_LANE) begin : two
      /* verilator lint_off UNUSEDSIGNAL */
      wire [OFFSET_BITS-1:0] second_written;
      /* verilator lint_on UNUSEDSIGNAL */
      reg [OFFSET_BITS-1:0] contiguous;
      reg [OFFSET_BITS/2-1:0] outstanding;  // Packets that the first lane has skipped, less those come.
      reg [1:0] second_kept;
      reg [BITS-1:0] address;
      reg [7:0] data, second_data;
      reg waiting, second_pending, storing;

      wire second_stores = second_pending && !write[0];

      assign received = contiguous;
      assign {store, store_address, store_data} = {storing, address, data};

      fifo_writer #(
          .OFFSET_BITS(OFFSET_BITS),
          .FULL_LEVEL (BYTES - SLACK)
      ) second (
          .clk        (clk),
          .rst        (rst || rewind),
          .write      (second_stores),
          .keep       (keep[1]),
          .drop       (drop[1]),
          .jump       (skip[1]),
          .destination(skip_to[OFFSET_BITS+:OFFSET_BITS]),
          .consumed   (consumed),
          .position   (position[OFFSET_BITS+:OFFSET_BITS]),
          .written    (second_written),
          .full       (full[1])
      );

      always @(posedge clk) begin
        if (write[1]) second_data <= write_data[15:8];
        second_pending <= !rewind && (write[1] || (second_pending && write[0]));
        storing <= write[0] || second_pending;
        address <= write[0] ? first_written[BITS-1:0] : second_written[BITS-1:0];
        data <= write[0] ? write_data[7:0] : second_data;

        if (skip[0] != keep[1]) outstanding <= outstanding + {{OFFSET_BITS / 2 - 1{keep[1]}}, 1'b1};
        waiting <= rewind || (outstanding != 0 && !outstanding[OFFSET_BITS/2-1]);
        second_kept <= {second_kept[0], keep[1]};
        if (!rewind && (!waiting || second_kept[1]))
          contiguous <= waiting ? position[OFFSET_BITS+:OFFSET_BITS] : position[0+:OFFSET_BITS];

        if (rst || rewind) {outstanding, second_kept} <= 0;
        if (rst) {contiguous, second_pending} <= 0;
      end
    end else begin : one
      assign received = position[0+:OFFSET_BITS];
      assign {store, store_address, store_data} =
          {write[0], first_written[BITS-1:0], write_data[7:0]};
      assign {full[1], position[OFFSET_BITS+:OFFSET_BITS]} = 0;
    end
  endgenerate

  always @(posedge clk) begin
    if (store) memory[store_address] <= store_data;
    if (fetch) fetched <= memory[consumed[BITS-1:0]];
  end

  always @(posedge clk) begin
    if (fetch) begin
      consumed <= after_consumed;
      after_consumed <= after_consumed + 1'b1;
    end
    has_one <= fetch ? after_consumed[BITS:0] != received[BITS:0] :
        consumed[BITS:0] != received[BITS:0];
    fetched_valid <= fetch || (fetched_valid && !fetched_ready);

    if (rst) begin
      consumed <= 0;
      after_consumed <= 1;
      has_one <= 1'b0;
      fetched_valid <= 1'b0;
    end
  end

  skid_buffer #(
      .WIDTH(8)
  ) output_stage (
      .clk      (clk),
      .rst      (rst),
      .in_valid (fetched_valid),
      .in_ready (fetched_ready),
      .in_data  (fetched),
      .out_valid(out_valid),
      .out_ready(out_ready),
      .out_data (out_data)
  );

endmodule

`default_nettype wire
