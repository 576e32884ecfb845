// Finds envelopes in the bytes from the host, and lets only undamaged ones have an effect. One
// checksum covers both the ribbon's number and the payload. That matters, because tiles are often
// at the same offset of their streams, so a tile would accept a packet that was meant for another.
// From any state, IK_MAX_ENVELOPE + 6 filler bytes bring the receiver back to its start.

`default_nettype none
`include "protocol.vh"

module envelope_receiver (
    input wire clk,
    input wire rst,

    input  wire       in_valid,
    output wire       in_ready,
    input  wire [7:0] in_data,
    input  wire       pause,     // While this is high, no new envelope begins.

    // To the queue of the ribbon `ribbon`, which is valid with each of the pulses. The payload is
    // written before its checksum is known, and one clock of `keep` or `drop` follows it.
    output wire [            3:0] ribbon,
    output reg                    write,
    output reg  [            7:0] write_data,
    output reg                    keep,
    output wire                   is_part,     // Valid with `keep`: a packet is left unfinished.
    output reg                    drop,
    input  wire [`IK_RIBBONS-1:0] has_room,    // Up to three writes may follow its fall.

    // Each is high for one clock after a good envelope of that kind, and `argument` is valid then.
    output reg        barrier,
    output reg        query,
    output reg [31:0] argument
);

  localparam [31:0] CRC_RESIDUE = 32'hDEBB20E3;
  localparam [2:0] HUNT = 0, ADDRESS = 1, LENGTH = 2, PAYLOAD = 3, CRC = 4, SETTLE = 5, CHECK = 6;

  reg [2:0] state;
  reg [7:0] address, remaining;
  reg may_write, crc_add;

  wire [31:0] crc;
  wire [3:0] kind = address[7:4];
  wire is_for_tile = kind == `IK_ENVELOPE_PACKETS || is_part;
  wire take = in_valid && in_ready;
  wire is_good = state == CHECK && crc == CRC_RESIDUE;

  assign ribbon = address[3:0];
  assign is_part = kind == `IK_ENVELOPE_PART;
  assign in_ready = state == HUNT ? !pause && !barrier :
      state == PAYLOAD ? may_write : state != SETTLE && state != CHECK;

  crc32 checksum (
      .clk  (clk),
      .clear(state == HUNT),
      .add  (crc_add),
      .data (write_data),
      .sum  (crc)
  );

  always @(posedge clk) begin
    case (state)
      HUNT: if (take && in_data == `IK_ENVELOPE_SYNC) state <= ADDRESS;
      ADDRESS: if (take) {state, address} <= {LENGTH, in_data};
      LENGTH: if (take) {state, remaining} <= {PAYLOAD, in_data};
      PAYLOAD:
      if (take) begin
        argument <= {in_data, argument[31:8]};
        {state, remaining} <= remaining == 8'd0 ? {CRC, 8'd3} : {PAYLOAD, remaining - 1'b1};
      end
      CRC: if (take) {state, remaining} <= {remaining == 8'd0 ? SETTLE : CRC, remaining - 1'b1};
      SETTLE: state <= CHECK;
      default: state <= HUNT;
    endcase

    may_write <= !is_for_tile || has_room[ribbon];
    write_data <= in_data;
    write <= take && state == PAYLOAD && is_for_tile;
    crc_add <= take && state != HUNT;

    keep <= is_good && is_for_tile;
    drop <= state == CHECK && !is_good;
    barrier <= is_good && kind == `IK_ENVELOPE_BARRIER;
    query <= is_good && kind == `IK_ENVELOPE_QUERY;

    if (rst) {state, write, keep, drop, barrier, query} <= {HUNT, 5'd0};
  end

endmodule

`default_nettype wire
