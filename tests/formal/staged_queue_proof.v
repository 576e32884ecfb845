// The words that are kept come out once each, in order and unchanged, whatever their values. No
// word comes out that was dropped or has not yet been kept. The oldest kept word is offered after
// one clock at most, and `is_empty` is exact. The memory never overflows.
//
// This assumes that the writer gives one pulse at a time, and writes at most SLACK words while
// `has_room` is low. It is proven for 32 words of 9 bits, with the head's SLACK of 3. The head's
// queues have 256 and 512 words, and differ only in the width of their pointers.
// Method: induction 4
// Reached: 50

`default_nettype none
`include "proof.vh"

module staged_queue_proof (
    input  wire       clk,
    input  wire       offer,
    input  wire [8:0] write_data,
    input  wire       decide,
    input  wire       good,
    input  wire       out_ready,
    output wire       wrong,
    output wire       reached
);

  localparam BITS = 5, WORDS = 1 << BITS, SLACK = 3;

  reg [1:0] age = 2'd0, late_writes = 2'd0;
  reg [BITS:0] sent = 0, kept = 0, taken = 0;
  reg has_dropped = 1'b0, was_overdue = 1'b0;
  // The proof follows the words at one position in the stream, and holds for every choice of it.
  reg [BITS:0] position;
  reg [8:0] expected;
  wire has_room, out_valid, is_empty;
  wire [8:0] out_data;

  wire rst = age != 2'd2;
  wire write = !rst && offer && (has_room || late_writes < SLACK);
  wire keep = !rst && !write && decide && good;
  wire drop = !rst && !write && decide && !good;
  wire is_overdue = !rst && kept != taken && !out_valid;

  staged_queue #(.WIDTH(9), .ADDRESS_BITS(BITS), .SLACK(SLACK)) dut (.*);

  always @(posedge clk) begin
    if (rst) age <= age + 1'b1;
    position <= position;
    late_writes <= has_room ? 2'd0 : late_writes + write;
    was_overdue <= is_overdue;

    if (write) sent <= sent + 1'b1;
    if (write && sent == position) expected <= write_data;
    if (keep) kept <= sent;
    if (drop) {sent, has_dropped} <= {kept, has_dropped || sent != kept};
    if (!rst && out_valid && out_ready) taken <= taken + 1'b1;
  end

  wire [BITS:0] fetched = taken + out_valid;
  wire [BITS:0] stored = sent - fetched, readable = kept - fetched, ahead = position - fetched;
  wire is_right = (!out_valid || taken != kept && (taken != position || out_data == expected)) &&
      is_empty == (taken == kept) && !(is_overdue && was_overdue) && stored <= WORDS;

  // The induction also needs to know where the followed word is, and how much room is left.
  `PEEK(BITS + 1, its_written, \dut.written )
  `PEEK(BITS + 1, its_kept, \dut.kept )
  `PEEK(BITS + 1, its_read, \dut.read )
  (* hierconn, mem2reg *) wire [8:0] \dut.memory [0:WORDS-1];

  wire is_in_step = {its_written, its_kept, its_read} == {sent, kept, fetched} &&
      readable <= stored && stored + (has_room ? SLACK + 1 : SLACK - late_writes) <= WORDS &&
      (ahead >= stored || \dut.memory [position[BITS-1:0]] == expected);

  assign wrong = !rst && !(is_right && is_in_step);
  assign reached = !rst && has_dropped && taken == 2 && stored == WORDS;

endmodule

`default_nettype wire
