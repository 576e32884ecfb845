// For the head's 17 sources, whatever they offer and however the reader stalls:
// - Each byte that a source hands over comes out once, unchanged and in order. Nothing else does.
// - Between the first and last bytes of a report, no byte of another source is taken.
// - A source that keeps offering a byte waits for at most 16 reports of the others.
//
// It is not proven that a source ever finishes its report.
// Method: induction 4

`default_nettype none
`include "proof.vh"

module report_merger_proof (
    input  wire         clk,
    input  wire [ 16:0] in_valid,
    input  wire [135:0] in_data,
    input  wire [ 16:0] in_ends,
    input  wire         out_ready,
    output wire         wrong,
    output wire         reached
);

  localparam SOURCES = 17;

  reg rst = 1'b1, is_held = 1'b0;
  reg [7:0] held;
  reg [16:0] speaker = 17'd0;  // The source whose report is unfinished, if any.
  reg [4:0] watched, waited = 5'd0;  // The proof holds for every choice of `watched`.
  wire [16:0] in_ready;
  wire out_valid;
  wire [7:0] out_data;
  integer source;

  report_merger #(.SOURCES(SOURCES)) dut (.*);

  wire [16:0] gives = rst ? 17'd0 : in_valid & in_ready;
  wire is_waiting = watched < SOURCES && in_valid[watched] && !gives[watched];

  always @(posedge clk) begin
    {rst, watched} <= {1'b0, watched};
    if (out_ready) is_held <= 1'b0;
    for (source = 0; source < SOURCES; source = source + 1)
    if (gives[source]) {is_held, held} <= {1'b1, in_data[8*source+:8]};
    if (gives != 17'd0) speaker <= gives & ~in_ends;
    waited <= is_waiting ? waited + |(gives & in_ends) : 5'd0;
  end

  wire is_right = out_valid == is_held && (!is_held || out_data == held) && `AT_MOST_ONE(gives) &&
      (gives == 17'd0 || (!is_held || out_ready) && (speaker == 17'd0 || gives == speaker)) &&
      waited < SOURCES;

  // The induction also needs to know whose turn it is.
  `PEEK(5, turn, \dut.turn )
  `PEEK(1, in_report, \dut.in_report )

  wire [5:0] turns_to_wait = watched - turn + (watched < turn ? SOURCES : 0);
  wire is_in_step = turn < SOURCES && speaker == {16'd0, in_report} << turn &&
      (watched >= SOURCES || waited + turns_to_wait < SOURCES);

  assign wrong = !rst && !(is_right && is_in_step);
  assign reached = !rst && waited == 5'd2 && speaker[16];

endmodule

`default_nettype wire
