// The packet FIFO holds the command stream while the decoder is busy. It lets a payload be written
// as it arrives, and be taken back if its checksum then fails, so the board needs no separate
// packet buffer. Its pointers are stream offsets: `received` acknowledges the host's bytes, and
// `consumed` tells the host how many more will fit.
//
// With two lanes, the FIFO also puts the stream in order. Each lane writes its packets at their own
// offsets, and skips the bytes that the other lane carries. Each skip of the first lane stands for
// exactly one packet of the second. While the first lane has skipped packets that have not come,
// `received` follows the second lane's position. Otherwise it follows the first lane's.
//
// These must always hold:
// - Every byte before `received` has been kept, and only such bytes come out, each once and in
//   order. Neither pointer moves back, except in a reset.
// - A lane stops writing when it sees its `full` high, so no unread byte is overwritten.
// - Neither lane is more than 127 packets ahead of the other, which is all that `outstanding` can
//   count. The host must see to this.

`default_nettype none

module packet_fifo #(
    // A power of two.
    parameter BYTES = 8192,
    // `full` rises this many bytes early, because it lags the writes by some clocks.
    parameter SLACK = 8,
    parameter SECOND_LANE = 0,
    parameter OFFSET_BITS = 16
) (
    input wire clk,
    input wire rst,

    // Each vector has a bit or a field for each lane, and fifo_writer explains them. With two
    // lanes, a lane may write at most every third clock, and must wait three clocks after a keep, a
    // drop, a skip or a rewind.
    /* verilator lint_off UNUSEDSIGNAL */
    input  wire [              1:0] write,
    input  wire [             15:0] write_data,
    input  wire [              1:0] keep,     // Accepts all that the lane has written.
    input  wire [              1:0] drop,     // Discards all since the last keep or skip.
    input  wire [              1:0] skip,
    input  wire [2*OFFSET_BITS-1:0] skip_to,  // Valid with `skip`.
    output wire [              1:0] full,
    output wire [2*OFFSET_BITS-1:0] position,

    // With two lanes, discards all bytes beyond `received`. The first lane's position becomes
    // `received`, and the second lane's becomes 0.
    input wire rewind,
    /* verilator lint_on UNUSEDSIGNAL */

    output wire       out_valid,
    input  wire       out_ready,
    output wire [7:0] out_data,

    output wire [OFFSET_BITS-1:0] received,  // All bytes before this offset have been kept.
    output reg  [OFFSET_BITS-1:0] consumed   // All before this offset have left the memory.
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
      // The first lane's skips minus the second lane's packets. It is signed.
      reg [OFFSET_BITS/2-1:0] outstanding;
      reg [1:0] second_kept;
      reg [BITS-1:0] address;
      reg [7:0] data, second_data;
      reg waiting, second_pending, storing;

      // The memory has one write port, so the second lane's byte waits if both lanes write.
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
