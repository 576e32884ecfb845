// One port: keys of one family that share a clock line. Each key has its own data, and its own
// front and back buffer.
//
// The transfer starter starts the sequencer, which runs a sequencer program from the program store.
// The serialiser splits the words that the sequencer sends into slots, and the line scanner fetches
// every key's bit for each slot, and passes it to the pin driver.

`default_nettype none
`include "protocol.vh"

module key_port #(
    // See frame_store.
    parameter DATA_LINES = 16,
    parameter ROWS = 1,
    parameter SLICE_BITS = 4
) (
    input wire clk,
    input wire rst,
    input wire restart,  // Abandons the command under way, but never a transfer.

    // With the jumper, the key clock runs continuously until a FORMAT instruction says otherwise.
    input wire clock_jumper,
    input wire slow_tick,     // High for one clock every IK_LISTEN_US.
    input wire refresh_tick,  // High for one clock every IK_REFRESH_US.

    // A step for this port, which may come only while `ready` is high. The other inputs are valid
    // with `step`.
    input  wire        step,
    output wire        ready,
    /* verilator lint_off UNUSEDSIGNAL */
    input  wire [15:0] step_is,
    /* verilator lint_on UNUSEDSIGNAL */
    input  wire [11:0] step_argument,
    input  wire [ 8:0] step_address,   // Where CODE writes.

    // These two report the host's transfers, and ignore refreshes.
    output wire started,  // One clock as a transfer begins; `busy` is high from the next.
    output wire busy,

    // To the frame store, from the buffer editor.
    input  wire                             edit_valid,
    output wire                             edit_ready,
    input  wire                             edit_write,
    input  wire                             edit_front,
    input  wire [                      3:0] edit_row,
    input  wire [                      9:0] edit_address,
    input  wire [           DATA_LINES-1:0] edit_lines,
    input  wire [DATA_LINES*SLICE_BITS-1:0] edit_word,
    output wire [DATA_LINES*SLICE_BITS-1:0] word,
    output wire                             word_for_edit,

    // A key's reply, as records from reply_listener.
    output wire        reply_valid,
    input  wire        reply_ready,
    output wire [31:0] reply_record,

    // To the pin driver: see line_scanner.
    output wire                  pin_shift,
    output wire [DATA_LINES-1:0] pin_data,
    output wire                  pin_latch,
    output wire [           1:0] pin_pace,
    output wire                  pin_clock,
    output wire                  pin_select,   // High to select NKK keys.
    output wire                  pin_release,  // Stop driving clock and data: a key may reply.
    input  wire                  pin_reply_clock,
    input  wire [DATA_LINES-1:0] pin_reply_data
);

  reg code_write;
  reg [7:0] code_data;
  reg [8:0] code_address;
  reg formatted, framed, permanent_clock;
  reg [3:0] last_row, target_row;
  reg [1:0] pace;
  reg [DATA_LINES-1:0] silent_lines;
  reg one_key;

  wire start, swap, refreshing, running;
  wire [7:0] entry;
  wire stream_read, picture_ready, extra_done, fetch_valid, fetch_ready, has_fetched;
  wire [7:0] fetch_address;
  wire [15:0] program_word;
  wire [3:0] stream_row;
  wire [9:0] word_address, setting;
  wire word_valid, word_ready, word_is_literal, word_is_nibble, word_even;
  wire [7:0] word_literal;
  wire set_lead, set_low, set_tail, set_format, set_target, listen, listening;
  wire tick, clock_low, in_flight;
  wire next_from_buffer, slot_active, slot_from_buffer, slot_is_parity, slot_level;
  wire [11:0] slot_address;

  assign started = start && !refreshing;
  assign busy = running && !refreshing;

  wire writes_extra = edit_write && edit_address[9];
  assign edit_ready = writes_extra ? extra_done : picture_ready;

  always @(posedge clk) begin
    code_write <= step && step_is[`IK_COMMAND_CODE];
    code_address <= step_address;
    code_data <= step_argument[7:0];

    if (!formatted) permanent_clock <= clock_jumper;
    if (set_format) begin
      formatted <= 1'b1;
      last_row <= setting[3:0];
      pace <= setting[`IK_FORMAT_PACE+:2];
      framed <= setting[`IK_FORMAT_FRAMED];
      permanent_clock <= setting[`IK_FORMAT_PERMANENT];
    end

    // TARGET lasts for one transfer. The next one addresses all keys again.
    if (set_target) begin
      one_key <= setting[`IK_TARGET_ONE];
      target_row <= setting[$clog2(DATA_LINES)+:4];
      silent_lines <= ~({{DATA_LINES - 1{1'b0}}, 1'b1} << setting[$clog2(DATA_LINES)-1:0]);
    end
    if (rst || start || (set_target && !setting[`IK_TARGET_ONE]))
      {one_key, silent_lines} <= {DATA_LINES + 1{1'b0}};

    // Until a host sets the format, a wall's chains get one idle bit in each slot, at the slowest
    // shift rate, which any wiring can take.
    if (rst) {formatted, framed, last_row, pace} <= {2'b00, 4'd0, 2'd3};
  end

  transfer_starter starter (
      .clk         (clk),
      .rst         (rst),
      .restart     (restart),
      .refresh_tick(refresh_tick),
      .run         (step && step_is[`IK_COMMAND_RUN]),
      .set_period  (step && step_is[`IK_COMMAND_REFRESH]),
      .argument    (step_argument),
      .ready       (ready),
      .busy        (running),
      .start       (start),
      .entry       (entry),
      .swap        (swap),
      .refreshing  (refreshing)
  );

  frame_store #(
      .DATA_LINES(DATA_LINES),
      .ROWS(ROWS),
      .SLICE_BITS(SLICE_BITS)
  ) store (
      .clk           (clk),
      .rst           (rst),
      .swap          (swap),
      .stream_read   (stream_read),
      .stream_row    (stream_row),
      .stream_address(slot_address[10:2]),
      .edit_valid    (edit_valid && !writes_extra),
      .edit_ready    (picture_ready),
      .edit_write    (edit_write),
      .edit_front    (edit_front),
      .edit_row      (edit_row),
      .edit_address  (edit_address[8:0]),
      .edit_lines    (edit_lines),
      .edit_word     (edit_word),
      .word          (word),
      .word_for_edit (word_for_edit)
  );

  program_store #(
      .DATA_LINES(DATA_LINES),
      .ROWS(ROWS),
      .SLICE_BITS(SLICE_BITS)
  ) programs (
      .clk           (clk),
      .rst           (restart),
      .code_write    (code_write),
      .code_address  (code_address),
      .code_data     (code_data),
      .streaming     (running),
      .edit_valid    (edit_valid && writes_extra),
      .edit_done     (extra_done),
      .edit_row      (edit_row),
      .edit_address  (edit_address[2:0]),
      .edit_lines    (edit_lines),
      .edit_bits     (edit_word[SLICE_BITS-1:0]),
      .plane_read    (stream_read && slot_address[11]),
      .plane_row     (stream_row),
      .plane_address (slot_address[4:0]),
      .fetch_valid   (fetch_valid),
      .fetch_ready   (fetch_ready),
      .fetch_address (fetch_address),
      .word          (program_word),
      .word_for_fetch(has_fetched)
  );

  sequencer sequencer (
      .clk            (clk),
      .rst            (rst),
      .fetch_valid    (fetch_valid),
      .fetch_ready    (fetch_ready),
      .fetch_address  (fetch_address),
      .fetched        (program_word),
      .has_fetched    (has_fetched),
      .start          (start),
      .entry          (entry),
      .busy           (running),
      .word_valid     (word_valid),
      .word_ready     (word_ready),
      .word_is_literal(word_is_literal),
      .word_is_nibble (word_is_nibble),
      .word_literal   (word_literal),
      .word_even      (word_even),
      .word_address   (word_address),
      .sending        (!word_ready || in_flight),
      .slot_tick      (tick),
      .set_lead       (set_lead),
      .set_low        (set_low),
      .set_tail       (set_tail),
      .set_format     (set_format),
      .set_target     (set_target),
      .listen         (listen),
      .setting        (setting),
      .selected       (pin_select),
      .listening      (listening)
  );

  reply_listener listener (
      .clk         (clk),
      .rst         (rst),
      .restart     (restart),
      .start       (listen),
      .timeout     (setting),
      .slow_tick   (slow_tick),
      .busy        (listening),
      .releasing   (pin_release),
      .reply_clock (pin_reply_clock),
      .reply_data  (&(pin_reply_data | silent_lines)),
      .record_valid(reply_valid),
      .record_ready(reply_ready),
      .record      (reply_record)
  );

  slot_timer timer (
      .clk      (clk),
      .rst      (rst),
      .set_lead (set_lead),
      .set_low  (set_low),
      .set_tail (set_tail),
      .length   (setting),
      .tick     (tick),
      .clock_low(clock_low)
  );

  serialiser serialiser (
      .clk             (clk),
      .rst             (rst),
      .tick            (tick),
      .framed          (framed),
      .word_valid      (word_valid),
      .word_ready      (word_ready),
      .word_is_literal (word_is_literal),
      .word_is_nibble  (word_is_nibble),
      .word_literal    (word_literal),
      .word_even       (word_even),
      .word_address    (word_address),
      .next_from_buffer(next_from_buffer),
      .slot_active     (slot_active),
      .slot_from_buffer(slot_from_buffer),
      .slot_is_parity  (slot_is_parity),
      .slot_level      (slot_level),
      .slot_address    (slot_address)
  );

  line_scanner #(
      .DATA_LINES(DATA_LINES),
      .ROWS(ROWS),
      .SLICE_BITS(SLICE_BITS)
  ) scanner (
      .clk             (clk),
      .rst             (rst),
      .last_row        (last_row),
      .pace            (pace),
      .permanent_clock (permanent_clock),
      .tick            (tick),
      .clock_low       (clock_low),
      .silent_lines    (silent_lines),
      .one_row         (one_key),
      .target_row      (target_row),
      .next_from_buffer(next_from_buffer),
      .slot_active     (slot_active),
      .slot_from_buffer(slot_from_buffer),
      .slot_is_parity  (slot_is_parity),
      .slot_level      (slot_level),
      .slot_address    (slot_address),
      .stream_read     (stream_read),
      .stream_row      (stream_row),
      .word            (word),
      .plane           (program_word[DATA_LINES-1:0]),
      .pin_shift       (pin_shift),
      .pin_data        (pin_data),
      .pin_latch       (pin_latch),
      .pin_pace        (pin_pace),
      .pin_clock       (pin_clock),
      .in_flight       (in_flight)
  );

endmodule

`default_nettype wire
