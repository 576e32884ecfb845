// Runs a sequencer program: the host's short list of instructions for one transfer to a port's
// keys. Everything that differs between key families is in those instructions, so a new family
// needs no new bitstream.
//
// Every sequencer program ends, because loops do not nest, and the word at address 255 acts as END.

`default_nettype none
`include "protocol.vh"

module sequencer (
    input wire clk,
    input wire rst,

    // To the program store. `fetched` is valid with `has_fetched`.
    output reg         fetch_valid,
    input  wire        fetch_ready,
    output wire [ 7:0] fetch_address,
    input  wire [15:0] fetched,
    input  wire        has_fetched,

    input  wire       start,  // Only while not busy.
    input  wire [7:0] entry,  // The first instruction's address. Valid with `start`.
    output reg        busy,   // From the clock after `start` until the last bit has left the pins.

    // Words for the serialiser, which are valid with `word_valid`.
    output reg        word_valid,
    input  wire       word_ready,
    output wire       word_is_literal,
    output wire       word_is_nibble,
    output wire [7:0] word_literal,
    output wire       word_even,
    output reg  [9:0] word_address,
    input  wire       sending,    // The serialiser holds bits that have not left the pins.
    input  wire       slot_tick,  // High for one clock in each slot.

    // The first six are high for one clock when their instruction executes. They come, and
    // `selected` changes, only while nothing is being sent and no pause is running.
    output reg        set_lead,
    output reg        set_low,
    output reg        set_tail,
    output reg        set_format,
    output reg        set_target,
    output reg        listen,
    output wire [9:0] setting,     // Valid with each of the above.
    output reg        selected,

    input wire listening  // High from the clock after `listen` until the reply is over.
);

  reg [`IK_OP_COUNT-1:0] is;  // One-hot. An unknown instruction does nothing.
  reg [11:0] argument;
  reg [8:0] counter;
  reg [7:0] loop_start;

  // Each of these counts down, and has run out when it is negative.
  reg [9:0] words_left, loops_left;
  reg [17:0] pause_left;

  // A fetched instruction is first `waiting`, and then `executing`. An instruction that sends has
  // `word_valid` as its second state instead.
  reg waiting, executing;
  reg quiet;

  wire pause_over = pause_left[17];
  wire sends = is[`IK_OP_LITERAL] || is[`IK_OP_BYTES] || is[`IK_OP_NIBBLES];
  wire steers = is[`IK_OP_POINT] || is[`IK_OP_LOOP] || is[`IK_OP_NEXT];
  wire word_taken = word_valid && word_ready;
  wire words_done = word_taken && (word_is_literal || words_left[9]);
  wire [17:0] pause =
      {7'd0, argument[10:0]} << (argument[`IK_PAUSE_LONG] ? `IK_PAUSE_LONG_SHIFT : 0);

  // END does not wait for a pause, so that the next transfer can be prepared during it.
  wire may_execute = !sends && (steers || (quiet && (pause_over || is[`IK_OP_END])));
  wire may_send = sends && pause_over && !listening;

  assign word_is_literal = is[`IK_OP_LITERAL];
  assign word_is_nibble = is[`IK_OP_NIBBLES];
  assign word_literal = argument[7:0];
  assign word_even = is[`IK_OP_LITERAL] && argument[`IK_LITERAL_EVEN];
  assign fetch_address = counter[7:0];
  assign setting = argument[9:0];

  always @(posedge clk) begin
    busy <= start || (busy && !(executing && is[`IK_OP_END]));
    fetch_valid <= start || words_done || (executing && !is[`IK_OP_END]) ||
        (fetch_valid && !fetch_ready);
    waiting <= has_fetched || (waiting && !may_execute && !may_send);
    executing <= waiting && may_execute;
    word_valid <= (waiting && may_send) || (word_valid && !words_done);
    quiet <= !sending && !listen && !listening;

    if (start) counter <= {1'b0, entry};
    else if (fetch_valid && fetch_ready) counter <= counter + 1'b1;
    else if (executing && is[`IK_OP_NEXT] && !loops_left[9]) counter <= {1'b0, loop_start};

    if (has_fetched) begin
      is <= 1 << (counter[8] ? `IK_OP_END : fetched[15:12]);
      argument <= fetched[11:0];
    end

    if (waiting) words_left <= {1'b0, argument[8:0]} - 1'b1;
    else if (word_taken) words_left <= words_left - 1'b1;

    if (executing && is[`IK_OP_POINT]) word_address <= argument[9:0];
    else if (word_taken && !word_is_literal)
      word_address <= word_address + (word_is_nibble ? 10'd1 : 10'd2);

    if (executing && is[`IK_OP_LOOP]) begin
      loop_start <= counter[7:0];
      loops_left <= {1'b0, argument[8:0]} - 1'b1;
    end else if (executing && is[`IK_OP_NEXT] && !loops_left[9]) begin
      loops_left <= loops_left - 1'b1;
    end
    if (start) loops_left[9] <= 1'b1;

    if (executing && is[`IK_OP_PAUSE]) pause_left <= pause;
    else if (slot_tick && !pause_over) pause_left <= pause_left - 1'b1;

    if (executing && is[`IK_OP_SELECT]) selected <= argument[0];
    set_lead <= executing && is[`IK_OP_LEAD];
    set_low <= executing && is[`IK_OP_LOW];
    set_tail <= executing && is[`IK_OP_TAIL];
    set_format <= executing && is[`IK_OP_FORMAT];
    set_target <= executing && is[`IK_OP_TARGET];
    listen <= executing && is[`IK_OP_LISTEN];

    if (rst) begin
      {busy, fetch_valid, waiting, executing, word_valid, selected} <= 6'd0;
      pause_left[17] <= 1'b1;
    end
  end

endmodule

`default_nettype wire
