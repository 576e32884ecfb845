// The host gets each record once and in order, whichever reports are lost and whenever it rewinds.
// Method: pdr 24

`default_nettype none

module record_queue_proof (
    input  wire clk,
    input  wire offer,
    input  wire out_ready,
    input  wire arrives,
    input  wire catches_up,
    input  wire acknowledge,
    input  wire rewind,
    output wire wrong,
    output wire reached
);

  reg [1:0] age = 2'd0;
  reg [2:0] made = 3'd0, taken = 3'd0;
  reg [1:0] said = 2'd0;  // An acknowledgement may be old by the time it arrives.
  reg offering = 1'b0, has_lost = 1'b0;
  wire in_ready, out_valid;
  wire [1:0] out_number;
  wire [31:0] out_record;

  wire rst = age != 2'd3;
  wire is_next = !rst && out_valid && out_ready && out_number == taken[1:0];

  record_queue #(.SOURCES(1), .NUMBER_BITS(2)) dut (
      .clk, .rst, .in_valid(offering), .in_ready, .in_record({29'd0, made}), .out_valid, .out_ready,
      .out_number, .out_record, .acknowledge, .rewind, .taken(said)
  );

  always @(posedge clk) begin
    if (rst) age <= age + 1'b1;
    if (!rst) offering <= offering ? !in_ready : offer;
    if (!rst && in_ready) made <= made + 1'b1;
    if (is_next && arrives) taken <= taken + 1'b1;
    if (is_next && !arrives) has_lost <= 1'b1;
    if (catches_up) said <= taken[1:0];
  end

  assign wrong = is_next && (out_record[2:0] != taken || taken == made);
  assign reached = has_lost && taken == 3'd2;

endmodule

`default_nettype wire
