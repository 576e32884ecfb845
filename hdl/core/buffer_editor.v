// The buffer editor carries out the stream's writes, copies and reads on the chosen port's frame
// store. The host thinks in bytes of one key, but a memory word holds a slice (a nibble or a byte)
// of every key in a memory row. This module turns the one into the other, and one editor serves all
// ports.
//
// KEY and DATA_LINES choose the keys. FIRST and LAST choose a window of bytes, through which a
// cursor moves. DATA writes the byte at the cursor, READ fetches it, and COPY fills the rest of the
// window. COPY exists because a port swaps all its buffers at once, so the host must bring a key
// that keeps its picture up to date in the back buffer.
//
// These must always hold:
// - Only one access is under way. `ready` is low until the store has accepted a step's last write,
//   or the byte of a READ has been taken, so no later command can overtake an edit. In particular,
//   a RUN never swaps the buffers in the middle of one.
// - A write changes only the keys in `edit_lines`. It never changes a front buffer, because the
//   frame store sends every write to the back buffer.
// - After the window's last byte, the cursor returns to its first. Only DATA then moves on to the
//   next key.
//
// The host predicts how long each step takes. If you change the timing here, update the costs in
// host/lib/link/stream.h.

`default_nettype none
`include "protocol.vh"

module buffer_editor #(
    // See frame_store.
    parameter DATA_LINES = 16,
    parameter SLICE_BITS = 4
) (
    input wire clk,
    input wire rst,

    // From the command decoder. `step_valid` says that a step is on offer, and `step` that it is
    // taken in this clock, which may happen only while `ready` is high. `step_is` and
    // `step_argument` are valid with `step_valid`.
    input  wire        step_valid,
    input  wire        step,
    output wire        ready,
    /* verilator lint_off UNUSEDSIGNAL */
    input  wire [15:0] step_is,
    input  wire [11:0] step_argument,
    /* verilator lint_on UNUSEDSIGNAL */

    // To the frame store, which says when each signal is valid. `edit_address` counts nibbles, and
    // its top bit selects the key's extra bytes, which are in the program store.
    output wire                             edit_valid,
    input  wire                             edit_ready,
    output wire                             edit_write,
    output reg                              edit_front,
    output wire [                      3:0] edit_row,
    output wire [                      9:0] edit_address,
    output reg  [           DATA_LINES-1:0] edit_lines,
    output reg  [DATA_LINES*SLICE_BITS-1:0] edit_word,
    input  wire [DATA_LINES*SLICE_BITS-1:0] word,
    input  wire                             word_for_edit,

    // The byte that a READ fetched. It is valid with `read_valid`, and stays until it is taken.
    output reg        read_valid,
    input  wire       read_ready,
    output reg  [7:0] read_data
);

  localparam LINE_NUMBER_BITS = $clog2(DATA_LINES);
  localparam WHOLE_BYTES = SLICE_BITS == 8;

  generate
    if (DATA_LINES != 8 && DATA_LINES != 16) begin : check
      DATA_LINES_must_be_8_or_16 stop ();
    end
  endgenerate

  reg [8:0] first, last, cursor;
  reg [3:0] row, source_row;
  reg [LINE_NUMBER_BITS-1:0] read_line;
  reg [7:0] data;
  reg upper;  // The byte's second nibble is next.
  reg idle, copying, writing, fetching, picking;
  reg was_at_last, key_was_full;

  wire [7:0] key = step_argument[7:0];
  /* verilator lint_off UNUSEDSIGNAL */
  wire [15:0] new_lines =
      step_argument[`IK_DATA_LINES_UPPER] ? {key, edit_lines[7:0]} : {8'd0, key};
  wire [7:0] key_row = key >> LINE_NUMBER_BITS;
  wire [7:0] slice = upper ? {4'd0, data[7:4]} : data;
  wire [SLICE_BITS+7:0] gathered = {edit_word[read_line*SLICE_BITS+:SLICE_BITS], read_data};
  /* verilator lint_on UNUSEDSIGNAL */

  // Writing a byte as two nibbles takes several clocks, so `at_last` and `next_key` can then come
  // from registers, a clock late.
  wire at_last = WHOLE_BYTES ? cursor == last : was_at_last;
  wire key_is_full;
  wire next_key = WHOLE_BYTES ? key_is_full : key_was_full;

  wire byte_ends = WHOLE_BYTES || upper;
  wire written = writing && edit_ready;
  wire byte_done = (written || picking) && byte_ends;
  wire window_done = byte_done && at_last;
  wire write_done = written && byte_ends && (!copying || at_last);

  // A step that only sets a register can safely be repeated, so it takes effect as soon as it is on
  // offer. That keeps the slow `step` signal out of those registers' logic.
  wire offered = step_valid && ready;
  wire start_write = step && step_is[`IK_COMMAND_DATA];
  wire start_copy = step && step_is[`IK_COMMAND_COPY];
  wire start_read = step && step_is[`IK_COMMAND_READ];

  assign key_is_full = window_done && writing && !copying;
  assign ready = idle || (WHOLE_BYTES && written && !copying);
  assign edit_valid = writing || fetching;
  assign edit_write = writing;
  assign edit_row = fetching && copying ? source_row : row;
  assign edit_address = {cursor, upper};

  always @(posedge clk) begin
    idle <= (idle || write_done || (read_valid && read_ready)) &&
        !(start_write || start_copy || start_read);
    fetching <= start_copy || start_read || (fetching && !edit_ready) ||
        (written && copying && !window_done) || (picking && !byte_ends);
    writing <= start_write || (word_for_edit && copying) ||
        (writing && !(edit_ready && (copying || byte_ends)));
    copying <= start_copy || (copying && !write_done);
    picking <= word_for_edit && !copying;
    read_valid <= (picking && byte_ends) || (read_valid && !read_ready);

    if (word_for_edit) edit_word <= word;
    else if (writing && !copying) edit_word <= {DATA_LINES{slice[SLICE_BITS-1:0]}};
    if (picking) read_data <= gathered[SLICE_BITS+:8];

    was_at_last <= cursor == last;
    if (written || picking) upper <= !byte_ends;
    if (byte_done) cursor <= at_last ? first : cursor + 1'b1;

    // DATA continues with the next key, so that one command can fill many keys.
    key_was_full <= key_is_full;
    if (next_key) begin
      edit_lines <= {edit_lines[DATA_LINES-2:0], edit_lines[DATA_LINES-1]};
      row <= row + {3'd0, edit_lines[DATA_LINES-1]};
    end

    if (ready) begin
      data <= key;
      source_row <= step_argument[3:0];
      edit_front <= !(step_is[`IK_COMMAND_COPY] && step_argument[`IK_COPY_FROM_BACK]);
    end
    if (offered && step_is[`IK_COMMAND_KEY]) begin
      row <= key_row[3:0];
      read_line <= key[LINE_NUMBER_BITS-1:0];
      edit_lines <= {{DATA_LINES - 1{1'b0}}, 1'b1} << key[LINE_NUMBER_BITS-1:0];
    end
    if (offered && step_is[`IK_COMMAND_DATA_LINES]) edit_lines <= new_lines[DATA_LINES-1:0];
    if (offered && step_is[`IK_COMMAND_FIRST]) {first, cursor} <= {2{step_argument[8:0]}};
    if (offered && step_is[`IK_COMMAND_LAST]) last <= step_argument[8:0];

    if (rst) {idle, copying, writing, fetching, picking, read_valid, upper} <= 7'b1000000;
  end

endmodule

`default_nettype wire
