// Sends the board's reports, each with its header and checksum. During a report it offers a byte at
// least every fourth clock, so that SPI, which cannot wait, never has to put filler inside one.

`default_nettype none
`include "protocol.vh"

module report_sender (
    input wire clk,
    input wire rst,

    // A pulse on either asks for that report, whose contents are sampled after this clock.
    input wire identify,
    input wire status_changed,

    // Each 32-bit word is sampled in a single clock, starting with the lowest.
    input wire [  7:0] token,
    input wire [127:0] identity,
    input wire [ 95:0] status,

    input  wire        record_valid,
    output wire        record_ready,
    input  wire [ 7:0] record_number,
    input  wire [31:0] record,

    output reg        out_valid,
    input  wire       out_ready,
    output reg  [7:0] out_data
);

  // A part is up to four bytes: the header, a word, or the checksum.
  reg [31:0] part, coming_word;
  reg [7:0] tag;
  reg [3:0] bytes_left;  // One bit is set for each byte left in `part`.
  reg [3:0] next_word;  // One-hot.
  reg [4:0] parts_left;  // One bit for each word, and one for the checksum.
  reg idle, identity_due, status_due, record_was_last;
  reg starting, is_identity, is_status, is_record;
  reg in_checksum, crc_add, crc_clear, is_sync, may_load;

  wire [31:0] crc;
  wire send_identity = identity_due;
  wire send_status = !identity_due && status_due && (record_was_last || !record_valid);
  wire send_record = !identity_due && !send_status && record_valid;
  wire emit = bytes_left[0] && !out_valid;

  wire [7:0] kind = is_identity ? {`IK_REPORT_IDENTITY, 4'd4} :
      is_status ? {`IK_REPORT_STATUS, 4'd3} : {`IK_REPORT_RECORD, 4'd1};
  wire [31:0] identity_word = {32{next_word[0]}} & identity[31:0] |
      {32{next_word[1]}} & identity[63:32] | {32{next_word[2]}} & identity[95:64] |
      {32{next_word[3]}} & identity[127:96];
  wire [31:0] status_word = next_word[0] ? status[31:0] : next_word[1] ? status[63:32] :
      status[95:64];

  // If a rewind withdraws the record in this clock, it is still correct, and safe to send.
  assign record_ready = starting && is_record;

  crc32 checksum (
      .clk  (clk),
      .clear(crc_clear),
      .add  (crc_add),
      .data (out_data),
      .sum  (crc)
  );

  always @(posedge clk) begin
    identity_due <= identify || (identity_due && !(starting && is_identity));
    status_due <= status_changed || (status_due && !(starting && is_status));

    starting <= idle && (identity_due || status_due || record_valid);
    if (idle) begin
      idle <= !(identity_due || status_due || record_valid);
      {is_identity, is_status, is_record} <= {send_identity, send_status, send_record};
      tag <= send_record ? record_number : token;
    end

    // `coming_word` is chosen one word ahead of `part`, to keep that multiplexer out of its logic.
    if (idle) coming_word <= record;
    else if (!is_record) coming_word <= is_identity ? identity_word : status_word;

    // The checksum is complete two clocks after the last byte was emitted.
    may_load <= !idle && !starting && !bytes_left[0] && !may_load;

    if (starting) begin
      part <= {8'd0, tag, kind, `IK_REPORT_SYNC};
      bytes_left <= 4'b0111;
      next_word <= 4'b0001;
      parts_left <= is_identity ? 5'b11111 : is_status ? 5'b01111 : 5'b00011;
      record_was_last <= is_record;
      {in_checksum, is_sync} <= 2'b01;
    end else if (may_load) begin
      part <= parts_left[1] ? coming_word : ~crc;
      bytes_left <= {4{parts_left[0]}};
      next_word <= next_word << 1;
      parts_left <= parts_left >> 1;
      in_checksum <= !parts_left[1];
      idle <= !parts_left[0];
    end else if (emit) begin
      part <= part >> 8;
      bytes_left <= bytes_left >> 1;
      is_sync <= 1'b0;
    end

    if (emit) out_data <= part[7:0];
    out_valid <= emit || (out_valid && !out_ready);
    crc_add <= emit && !in_checksum;
    crc_clear <= emit && is_sync;

    if (rst) begin
      {idle, starting, may_load, out_valid, bytes_left} <= 8'b1000_0000;
      {identity_due, status_due, record_was_last} <= 3'b000;
    end
  end

endmodule

`default_nettype wire
