// Two lanes take turns to carry one byte, at any speed, with damage and rewinds at any time. The
// bytes come out of the packet FIFO once each, in order, and no damaged byte comes out.
// Method: bounded 30

`default_nettype none

module two_lanes_proof (
    input  wire       clk,
    input  wire [1:0] acts,
    input  wire [1:0] damages,
    input  wire       rewinds,
    input  wire       out_ready,
    output wire       wrong,
    output wire       reached
);

  localparam WRITING = 2'd0, DECIDING = 2'd1, SKIPPING = 2'd2;

  reg [1:0] age = 2'd0;
  reg [1:0] first_step = WRITING, second_step = SKIPPING, first_rest = 2'd0, second_rest = 2'd0;
  reg [1:0] damaged = 2'b00;
  reg [5:0] first_offset = 6'd0, second_offset = 6'd1;
  reg [2:0] taken = 3'd0;
  wire [5:0] received;
  wire [1:0] full;
  wire [7:0] out_data;
  wire out_valid;

  // A lane waits for three clocks after each action. A rewind counts as an action of the first
  // lane.
  wire rst = age != 2'd3;
  wire rewind = !rst && first_rest == 0 && rewinds;
  wire first_acts = !rst && first_rest == 0 && acts[0] && !rewinds;
  wire second_acts = !rst && second_rest == 0 && acts[1];
  wire [1:0] write =
      {second_acts && second_step == WRITING, first_acts && first_step == WRITING} & ~full;
  wire [1:0] decide =
      {second_acts && second_step == DECIDING, first_acts && first_step == DECIDING};
  wire [1:0] skip = {second_acts && second_step == SKIPPING, first_acts && first_step == SKIPPING};
  wire [5:0] after_next = first_offset + 6'd2;

  packet_fifo #(.BYTES(4), .SLACK(1), .SECOND_LANE(1), .OFFSET_BITS(6)) dut (
      .clk, .rst, .write, .keep(decide & ~damaged), .drop(decide & damaged), .skip, .rewind, .full,
      .write_data({4'd0, damages[1], second_offset[2:0], 4'd0, damages[0], first_offset[2:0]}),
      .skip_to({second_offset, after_next}), .out_valid, .out_ready, .out_data, .received
  );

  always @(posedge clk) begin
    if (rst) age <= age + 1'b1;
    first_rest <= first_acts || rewind ? 2'd3 : first_rest - (first_rest != 0);
    second_rest <= second_acts || rewind ? 2'd3 : second_rest - (second_rest != 0);

    if (write[0]) {first_step, damaged[0]} <= {DECIDING, damages[0]};
    if (decide[0]) first_step <= damaged[0] ? WRITING : SKIPPING;
    if (skip[0]) {first_step, first_offset} <= {WRITING, after_next};

    if (skip[1]) second_step <= WRITING;
    if (write[1]) {second_step, damaged[1]} <= {DECIDING, damages[1]};
    if (decide[1]) second_step <= damaged[1] ? WRITING : SKIPPING;
    if (decide[1] && !damaged[1]) second_offset <= second_offset + 6'd2;

    if (rewind) begin
      {first_step, first_offset}   <= {WRITING, received};
      {second_step, second_offset} <= {SKIPPING, received + 6'd1};
    end
    if (!rst && out_valid && out_ready) taken <= taken + 1'b1;
  end

  assign wrong   = !rst && out_valid && out_data[3:0] != {1'b0, taken};
  assign reached = taken == 3'd3;

endmodule

`default_nettype wire
