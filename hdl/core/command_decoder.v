// Turns the stream into steps that each touch at most one byte, so that the
// units behind it need no counters: a command with a count becomes that many
// steps, and a run of repeats becomes plain data.

`default_nettype none
`include "protocol.vh"

module command_decoder (
    input wire clk,
    input wire rst,

    input  wire       in_valid,
    output wire       in_ready,
    input  wire [7:0] in_data,

    output wire        step_valid,
    input  wire        step_ready,
    output wire [15:0] step_is,       // One bit is set: the command's number.
    output wire [11:0] step_argument  // A data byte is in the low bits.
);

  localparam HISTORY_BITS = 8 * `IK_REPEAT_DISTANCE;

  // Exactly one of these is set.
  reg want_low, want_high, sorting, passing, generating;

  reg  [            15:0] command;
  reg  [            15:0] is;
  reg  [            12:0] remaining;  // Negative during a command's last step.
  reg  [HISTORY_BITS-1:0] history;
  reg                     repeating;

  wire                    out_ready;
  wire [             3:0] operation = command[15:12];
  wire [             7:0] oldest = history[HISTORY_BITS-1-:8];
  wire [             7:0] low_byte = passing ? in_data : repeating ? oldest : command[7:0];

  wire is_repeat = operation == `IK_COMMAND_REPEAT;
  wire has_bytes = operation == `IK_COMMAND_DATA || operation == `IK_COMMAND_CODE ||
      operation == `IK_COMMAND_NOTE;
  wire has_count = has_bytes || is_repeat || operation == `IK_COMMAND_READ ||
      operation == `IK_COMMAND_RECALL;

  wire out_valid = generating || (passing && in_valid);
  wire stepped = out_valid && out_ready;
  wire finished = stepped && remaining[12];

  assign in_ready = want_low || want_high || (passing && out_ready);

  always @(posedge clk) begin
    want_low <= finished || (want_low && !in_valid);
    want_high <= in_valid ? want_low : want_high;
    sorting <= want_high && in_valid;
    passing <= sorting ? has_bytes : passing && !finished;
    generating <= sorting ? !has_bytes : generating && !finished;

    if (want_low) command[7:0] <= in_data;
    if (want_high) command[15:8] <= in_data;

    if (sorting) begin
      is <= 16'd1 << (is_repeat ? `IK_COMMAND_DATA : operation);
      repeating <= is_repeat;
      remaining <= {1'b0, command[11:0]} - 1'b1;
      if (!has_count) remaining[12] <= 1'b1;
    end else if (stepped) begin
      remaining <= remaining - 1'b1;
    end

    if (stepped && is[`IK_COMMAND_DATA]) history <= {history[HISTORY_BITS-9:0], low_byte};

    if (rst) {want_low, want_high, sorting, passing, generating} <= 5'b10000;
  end

  skid_buffer #(
      .WIDTH(28)
  ) output_stage (
      .clk      (clk),
      .rst      (rst),
      .in_valid (out_valid),
      .in_ready (out_ready),
      .in_data  ({is, command[11:8], low_byte}),
      .out_valid(step_valid),
      .out_ready(step_ready),
      .out_data ({step_is, step_argument})
  );

endmodule

`default_nettype wire
