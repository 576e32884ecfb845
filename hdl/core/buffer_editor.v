// Carries out the host's writes, copies and reads on the chosen port's frame store.
//
// A port swaps all its buffers at once. The host brings a key that it does not
// redraw up to date with a COPY, which moves a whole row of keys together, so
// the gateware keeps no state for each key.

`default_nettype none
`include "protocol.vh"

module buffer_editor #(
    parameter DATA_LINES = 16,
    parameter SLICE_BITS = 4
) (
    input wire clk,
    input wire rst,

    // `step` may come only while `ready` is high; `step_valid` also while it waits.
    input  wire        step_valid,
    input  wire        step,
    output wire        ready,
    /* verilator lint_off UNUSEDSIGNAL */
    input  wire [15:0] step_is,
    input  wire [11:0] step_argument,
    /* verilator lint_on UNUSEDSIGNAL */

    // To the frame store.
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

    // What READ found.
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

  // A byte in nibbles takes several clocks, so these two may be a clock late.
  wire at_last = WHOLE_BYTES ? cursor == last : was_at_last;
  wire key_is_full;
  wire next_key = WHOLE_BYTES ? key_is_full : key_was_full;

  wire byte_ends = WHOLE_BYTES || upper;
  wire written = writing && edit_ready;
  wire byte_done = (written || picking) && byte_ends;
  wire window_done = byte_done && at_last;
  wire write_done = written && byte_ends && (!copying || at_last);

  // Steps that only choose can be taken early and often, which keeps `step` off their path.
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

    // Data runs on into the next key, so that a whole panel needs one command.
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
