// Decodes the command stream into steps. A step is one command that touches at most one byte, so
// the units that carry out steps need no counters of their own. A command with a count becomes that
// many steps, and a REPEAT becomes DATA steps. A patch becomes a KEY step, and then a FIRST and a
// DATA step for each byte.

`default_nettype none
`include "protocol.vh"

module command_decoder (
    input wire clk,
    input wire rst,

    input  wire       in_valid,
    output wire       in_ready,
    input  wire [7:0] in_data,

    // The step is valid with `step_valid`, and stays until `step_ready` takes it.
    output wire        step_valid,
    input  wire        step_ready,
    output wire [15:0] step_is,       // One-hot: the bit with the command's number is set.
    output wire [11:0] step_argument  // A data byte is in the low bits.
);

  localparam HISTORY_BITS = 8 * `IK_REPEAT_DISTANCE;

  // Exactly one of these states is set, unless the patch expander is at work. `passing` makes steps
  // from the stream's bytes, and `generating` makes steps that need no further bytes.
  reg want_low, want_high, decoding, passing, generating;

  reg  [            15:0] command;
  reg  [            15:0] is;
  reg  [            12:0] remaining;  // Negative during a command's last step.
  reg  [HISTORY_BITS-1:0] history;  // The latest bytes of DATA steps, for REPEAT.
  reg repeating, patching;

  wire                    out_ready;
  wire [             3:0] operation = command[15:12];
  wire [             7:0] oldest = history[HISTORY_BITS-1-:8];
  wire [             7:0] address;
  wire patch_ready, patch_addressing, patch_passing, patch_finished;

  wire [7:0] low_byte = passing || patch_passing ? in_data :
      patch_addressing ? address : repeating ? oldest : command[7:0];
  wire [15:0] out_is = patch_addressing ? 16'd1 << `IK_COMMAND_FIRST :
      patch_passing ? 16'd1 << `IK_COMMAND_DATA : is;

  wire is_patch = operation == `IK_COMMAND_PATCH && |command[`IK_PATCH_QUARTERS+:4];
  wire is_repeat = operation == `IK_COMMAND_REPEAT;
  wire has_bytes = operation == `IK_COMMAND_DATA || operation == `IK_COMMAND_CODE ||
      operation == `IK_COMMAND_SAVE;
  wire has_count = has_bytes || is_repeat || operation == `IK_COMMAND_READ ||
      operation == `IK_COMMAND_RECALL;

  wire own_valid = generating || (passing && in_valid);
  wire stepped = own_valid && out_ready;
  wire finished = stepped && remaining[12];

  assign in_ready = want_low || want_high || (passing && out_ready) || patch_ready;

  always @(posedge clk) begin
    want_low <= (finished && !patching) || patch_finished || (want_low && !in_valid);
    want_high <= in_valid ? want_low : want_high;
    decoding <= want_high && in_valid;
    passing <= decoding ? has_bytes : passing && !finished;
    generating <= decoding ? !has_bytes : generating && !finished;

    if (want_low) command[7:0] <= in_data;
    if (want_high) command[15:8] <= in_data;

    if (decoding) begin
      is <= 16'd1 << (is_repeat ? `IK_COMMAND_DATA : is_patch ? `IK_COMMAND_KEY : operation);
      {repeating, patching} <= {is_repeat, is_patch};
      remaining <= {1'b0, command[11:0]} - 1'b1;
      if (!has_count) remaining[12] <= 1'b1;
    end else if (stepped) begin
      remaining <= remaining - 1'b1;
    end

    if (stepped && is[`IK_COMMAND_DATA]) history <= {history[HISTORY_BITS-9:0], low_byte};

    if (rst) {want_low, want_high, decoding, passing, generating} <= 5'b10000;
  end

  patch_expander expander (
      .clk           (clk),
      .rst           (rst),
      .start         (generating && patching && out_ready),
      .first_quarters(command[`IK_PATCH_QUARTERS+:4]),
      .finished      (patch_finished),
      .in_valid      (in_valid),
      .in_ready      (patch_ready),
      .in_data       (in_data),
      .addressing    (patch_addressing),
      .passing       (patch_passing),
      .out_ready     (out_ready),
      .address       (address)
  );

  skid_buffer #(
      .WIDTH(28)
  ) output_stage (
      .clk      (clk),
      .rst      (rst),
      .in_valid (own_valid || patch_addressing || (patch_passing && in_valid)),
      .in_ready (out_ready),
      .in_data  ({out_is, patching ? 4'd0 : command[11:8], low_byte}),
      .out_valid(step_valid),
      .out_ready(step_ready),
      .out_data ({step_is, step_argument})
  );

endmodule

`default_nettype wire
