// Finds packets in the bytes of one lane, and lets only complete, undamaged packets have an effect.
// From any state, MAX_PAYLOAD + 10 filler bytes bring the receiver back to looking for the start of
// a packet.

`default_nettype none
`include "protocol.vh"

module packet_receiver #(
    // The longest payload: a power of two.
    parameter MAX_PAYLOAD = `IK_MAX_PAYLOAD,
    // Whether the link can be made to wait for room in the FIFO. If it cannot, a packet that finds
    // no room is rejected.
    parameter WAITS = 1
) (
    input wire clk,
    input wire rst,

    // Bytes from the link.
    input  wire       in_valid,
    output wire       in_ready,
    input  wire [7:0] in_data,

    // To the packet FIFO. The payload is written before its checksum is known, and `fifo_data` is
    // valid with `fifo_write`. A good STREAM packet ends in one clock of `fifo_keep`, and a
    // rejected packet in one of `fifo_drop`. A header of an unknown kind, or with too great a
    // length, causes neither.
    output reg         fifo_write,
    output reg  [ 7:0] fifo_data,
    output reg         fifo_keep,
    output reg         fifo_drop,
    input  wire        fifo_full,
    input  wire [15:0] fifo_position,  // The only stream offset that is accepted.
    input  wire        may_skip,       // While this is low, a SKIP is rejected.

    // The first three are high for one clock after a good packet of that kind. The packet's fields
    // are valid in that clock.
    output reg         hello,
    output reg         poll,
    output reg         skip,
    output wire [ 7:0] records_taken,
    output wire [ 7:0] token,
    output wire [ 7:0] gates_opened,
    output wire [15:0] skip_to
);

  localparam LENGTH_BITS = $clog2(MAX_PAYLOAD);
  localparam [31:0] CRC_RESIDUE = 32'hDEBB20E3;

  generate
    if (MAX_PAYLOAD != 1 << LENGTH_BITS) begin : check
      MAX_PAYLOAD_must_be_a_power_of_two stop ();
    end
  endgenerate

  // The bit numbers of the one-hot `state`.
  localparam HUNT = 0, HEADER = 1, COMPARE = 2, DECIDE = 3, PAYLOAD = 4, CRC = 5;
  localparam SETTLE = 6, CHECK = 7, FINISH = 8;

  reg  [          8:0] state;
  reg                  always_ready;  // In HUNT, HEADER or CRC, which never refuse a byte.
  reg  [          4:0] position;  // One-hot: the next byte of the header or CRC.
  reg  [         39:0] header;
  reg  [LENGTH_BITS:0] remaining;  // Negative while the last payload byte is awaited.
  reg is_hello, is_poll, is_skip, is_stream, in_order, crc_good, crc_add;

  wire [          7:0] kind = header[7:0];
  wire [         15:0] offset = header[23:8];
  wire [         15:0] last_index = header[39:24];
  wire [         31:0] crc;

  assign records_taken = header[15:8];
  assign token = header[31:24];
  assign gates_opened = header[39:32];
  assign skip_to = last_index;

  wire waits = WAITS && fifo_full;
  assign in_ready = always_ready || (state[PAYLOAD] && !waits);

  wire take_payload = in_valid && state[PAYLOAD] && !waits;
  wire found = state[HUNT] && in_valid && in_data == `IK_PACKET_SYNC;
  wire header_done = state[HEADER] && in_valid && position[4];
  wire payload_done = take_payload && remaining[LENGTH_BITS];
  wire crc_done = state[CRC] && in_valid && position[3];
  wire short_packet = state[DECIDE] && (is_hello || is_poll || is_skip);
  wire malformed = state[DECIDE] && !(is_hello || is_poll || is_skip || is_stream);
  wire accepted = crc_good && (is_hello || is_poll || in_order);

  crc32 checksum (
      .clk  (clk),
      .clear(state[HUNT]),
      .add  (crc_add),
      .data (fifo_data),
      .sum  (crc)
  );

  always @(posedge clk) begin
    state[HUNT] <= (state[HUNT] && !found) || malformed || state[FINISH];
    state[HEADER] <= found || (state[HEADER] && !header_done);
    state[COMPARE] <= header_done;
    state[DECIDE] <= state[COMPARE];
    state[PAYLOAD] <= (state[DECIDE] && is_stream) || (state[PAYLOAD] && !payload_done);
    state[CRC] <= short_packet || payload_done || (state[CRC] && !crc_done);
    state[SETTLE] <= crc_done;
    state[CHECK] <= state[SETTLE];
    state[FINISH] <= state[CHECK];
    always_ready <= (always_ready && !header_done && !crc_done) || (state[DECIDE] && !is_stream) ||
        payload_done || state[FINISH];

    if (!state[HEADER] && !state[CRC]) position <= 5'd1;
    else if (in_valid) position <= position << 1;

    if (state[HEADER] && in_valid) header <= {in_data, header[39:8]};

    is_hello <= kind == `IK_PACKET_HELLO;
    is_poll <= kind == `IK_PACKET_POLL;
    is_skip <= kind == `IK_PACKET_SKIP;
    is_stream <= kind == `IK_PACKET_STREAM && last_index[15:LENGTH_BITS] == 0;
    if (state[COMPARE]) in_order <= offset == fifo_position;
    else if ((take_payload && fifo_full) || (is_skip && !may_skip)) in_order <= 1'b0;

    if (state[COMPARE]) remaining <= {1'b0, last_index[LENGTH_BITS-1:0]};
    else if (state[DECIDE] || take_payload) remaining <= remaining - 1'b1;

    // A packet out of order is still read to its end, so that pixels are not
    // mistaken for packets.
    fifo_data <= in_data;
    fifo_write <= take_payload && in_order && !fifo_full;
    crc_add <= in_valid && in_ready && !state[HUNT];
    crc_good <= crc == CRC_RESIDUE;

    fifo_keep <= state[FINISH] && accepted && is_stream;
    fifo_drop <= state[FINISH] && !accepted;
    hello <= state[FINISH] && accepted && is_hello;
    poll <= state[FINISH] && accepted && is_poll;
    skip <= state[FINISH] && accepted && is_skip;

    if (rst) begin
      state <= 9'd1 << HUNT;
      always_ready <= 1'b1;
    end
  end

endmodule

`default_nettype wire
