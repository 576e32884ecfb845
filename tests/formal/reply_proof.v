// After a LISTEN, the pads are off and no bit is sent until the key has been silent for the
// time-out, or has sent 512 bytes. This holds for any program, command or refresh.
// Method: induction 12

`default_nettype none
`include "proof.vh"

module reply_proof (
    input  wire        clk,
    input  wire        restart,
    input  wire        slow_tick,
    input  wire        refresh_tick,
    input  wire        wants_step,
    input  wire [15:0] step_is,
    input  wire [11:0] step_argument,
    input  wire        reply_ready,
    input  wire        pin_reply_clock,
    output wire        wrong,
    output wire        reached
);

  reg [3:0] age = 4'd0;
  reg [9:0] ticks_left = 10'd0;
  reg [7:0] silence_ticks = 8'd0;
  reg may_answer = 1'b0, might_answer = 1'b0, has_answered = 1'b0;
  wire rst = !age[3];
  wire ready, pin_release, pads_off;

  `PEEK(1, listen, \dut.listen )
  `PEEK(10, setting, \dut.setting )
  `PEEK(1, in_flight, \dut.in_flight )
  `PEEK(1, fell, \dut.listener.fell )
  `PEEK(1, rose, \dut.listener.rose )
  `PEEK(13, bits, \dut.listener.bits )

  key_port #(.DATA_LINES(8), .SLICE_BITS(8)) dut (
      .clk, .rst, .restart(restart || rst), .slow_tick, .refresh_tick, .ready, .step_is,
      .step_argument, .step(wants_step && ready), .reply_ready, .pin_reply_clock, .pin_release
  );
  line_turnaround turnaround (.clk, .rst, .pin_release, .pads_off);

  always @(posedge clk) begin
    if (rst) age <= age + 1'b1;
    might_answer <= may_answer;
    if (may_answer && rose) has_answered <= 1'b1;

    if (!rst && listen) begin
      {may_answer, ticks_left, silence_ticks} <= {1'b1, setting, setting[9:2]};
    end else if (bits[12]) begin
      may_answer <= 1'b0;
    end else if (fell || rose) begin
      ticks_left <= silence_ticks;
    end else if (slow_tick) begin
      ticks_left <= ticks_left - 1'b1;
      if (ticks_left == 0) may_answer <= 1'b0;
    end
  end

  wire safe = !(might_answer && !pads_off) && !(may_answer && in_flight);

  // The lemmas below are proved too. They exclude unreachable states, so that the induction
  // succeeds.
  `PEEK(1, listening, \dut.listening )
  `PEEK(11, time_left, \dut.listener.time_left )
  `PEEK(8, silence, \dut.listener.silence )
  `PEEK(1, running, \dut.running )
  `PEEK(1, word_ready, \dut.word_ready )
  `PEEK(1, word_valid, \dut.word_valid )
  `PEEK(1, fetch_valid, \dut.fetch_valid )
  `PEEK(2, fetching, \dut.programs.fetching )
  `PEEK(1, has_fetched, \dut.has_fetched )
  `PEEK(1, waiting, \dut.sequencer.waiting )
  `PEEK(1, executing, \dut.sequencer.executing )
  `PEEK(15, is, \dut.sequencer.is )

  wire [6:0] stage = {fetch_valid, fetching, has_fetched, waiting, executing, word_valid};
  wire one_instruction = `AT_MOST_ONE(stage) && (running || stage == 0) &&
      (stage[2:0] == 0 || `AT_MOST_ONE(is));
  wire lemmas = one_instruction && (!pin_release || listening) &&
      (!listening || (!in_flight && word_ready && !word_valid)) &&
      (!may_answer || (pin_release && time_left == ticks_left && silence == silence_ticks));

  assign wrong = age > 8 || (rst ? may_answer : !(safe && lemmas));
  assign reached = has_answered && !pads_off;

endmodule

`default_nettype wire
