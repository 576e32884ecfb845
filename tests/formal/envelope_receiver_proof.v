// For any bytes from the host, at any pace, with envelopes of every length and the real CRC-32:
// - The receiver writes the payload bytes of an envelope for a tile once each and in order, and
//   writes nothing else.
// - It keeps them exactly if the checksum over the address, length and payload is good. Otherwise
//   it drops them. A barrier or a query also takes effect exactly if its checksum is good.
// - Each write, keep and drop names the envelope's own ribbon, and each keep gives its kind.
// - It gives one pulse at a time, and writes at most two bytes while a ribbon has no room.
// - It begins no envelope during a pause.
//
// The proof has its own parser and CRC to say what an envelope is. It does not show that the
// receiver ever takes a byte, or that a CRC-32 notices all damage.
// Method: induction 6

`default_nettype none
`include "proof.vh"
`include "protocol.vh"

module envelope_receiver_proof (
    input  wire        clk,
    input  wire        in_valid,
    input  wire [ 7:0] in_data,
    input  wire        pause,
    input  wire [15:0] has_room,
    output wire        wrong,
    output wire        reached
);

  function [31:0] crc_step(input [31:0] crc, input [7:0] value);
    integer n;
    begin
      crc_step = crc;
      for (n = 0; n < 8; n = n + 1)
      crc_step = (crc_step >> 1) ^ (crc_step[0] ^ value[n] ? 32'hEDB88320 : 32'd0);
    end
  endfunction

  reg rst = 1'b1;
  reg [8:0] count = 9'd0;  // How many bytes of this envelope have been taken.
  reg [2:0] ended = 3'd0;  // The envelope's last byte was taken one, two or three clocks ago.
  reg [3:0] watched;  // The proof holds for every choice of this ribbon.
  reg [1:0] late_writes = 2'd0;  // To that ribbon, since it last had room.
  reg [7:0] address, length, last_byte;
  reg [31:0] crc;
  reg was_payload = 1'b0;
  wire in_ready, write, keep, is_part, drop, barrier, query;
  wire [3:0] ribbon;
  wire [7:0] write_data;

  envelope_receiver dut (.argument(), .*);

  wire take = !rst && in_valid && in_ready;
  wire [3:0] kind = address[7:4];
  wire is_for_tile = kind == `IK_ENVELOPE_PACKETS || kind == `IK_ENVELOPE_PART;
  wire in_payload = count >= 9'd3 && count <= length + 9'd3;
  wire is_last = count >= 9'd3 && count == length + 9'd7;
  wire is_good = ended[2] && crc == 32'hDEBB20E3;

  always @(posedge clk) begin
    {rst, watched} <= {1'b0, watched};
    if (take) begin
      if (count != 9'd0 || in_data == `IK_ENVELOPE_SYNC) count <= is_last ? 9'd0 : count + 1'b1;
      if (count == 9'd1) address <= in_data;
      if (count == 9'd2) length <= in_data;
      crc <= count == 9'd0 ? 32'hFFFFFFFF : crc_step(crc, in_data);
      last_byte <= in_data;
    end
    was_payload <= take && in_payload;
    ended <= {ended[1:0], take && is_last};
    late_writes <= rst || has_room[watched] ? 2'd0 : late_writes + (write && ribbon == watched);
  end

  wire is_right = write == (was_payload && is_for_tile) && (!write || write_data == last_byte) &&
      keep == (is_good && is_for_tile) && drop == (ended[2] && !is_good) &&
      barrier == (is_good && kind == `IK_ENVELOPE_BARRIER) &&
      query == (is_good && kind == `IK_ENVELOPE_QUERY) &&
      (!(write || keep || drop) || ribbon == address[3:0]) &&
      (!keep || is_part == (kind == `IK_ENVELOPE_PART)) &&
      `AT_MOST_ONE({write, keep, drop}) && late_writes <= 2'd2 &&
      !(take && count == 9'd0 && (pause || barrier));

  // The induction also needs to know how the receiver's state follows the parser's.
  `PEEK(3, state, \dut.state )
  `PEEK(8, its_address, \dut.address )
  `PEEK(8, remaining, \dut.remaining )
  `PEEK(32, its_crc, \dut.crc )
  `PEEK(1, crc_add, \dut.crc_add )

  wire [2:0] due_state = ended[0] ? 5 : ended[1] ? 6 : count < 9'd3 ? count : in_payload ? 3 : 4;
  wire [8:0] due_remaining = length - count + (in_payload ? 9'd3 : 9'd7);
  wire is_in_step = state == due_state && (count < 9'd2 || its_address == address) &&
      (count < 9'd3 || remaining == due_remaining && count <= length + 9'd7) &&
      (count == 9'd0 || crc == (crc_add ? crc_step(its_crc, write_data) : its_crc));

  assign wrong = !rst && !(is_right && is_in_step);
  assign reached = !rst && keep && is_part && ribbon == 4'd9;

endmodule

`default_nettype wire
