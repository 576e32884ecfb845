// For any program and any commands: buffers swap only between transfers, and no write goes to the
// front buffer. It is assumed, as the core arranges, that no edit comes while a RUN waits.

`default_nettype none

module key_port_proof (
    input  wire        clk,
    input  wire        restart,
    input  wire        slow_tick,
    input  wire        wants_step,
    input  wire [15:0] step_is,
    input  wire [11:0] step_argument,
    input  wire        wants_edit,
    input  wire        edit_write,
    input  wire        edit_front,
    input  wire [ 9:0] edit_address,
    input  wire [ 7:0] edit_lanes,
    input  wire        reply_ready,
    input  wire        pin_reply_clock,
    output wire        wrong,
    output wire        reached
);

  reg [3:0] age = 4'd0;
  reg has_swapped = 1'b0;
  wire rst = !age[3];
  wire ready, busy;
  (* hierconn *) wire \dut.swap , \dut.store.front ;
  (* hierconn *) wire [4:0] \dut.store.buffer ;
  (* hierconn *) wire [7:0] \dut.store.write_lanes ;

  key_port #(.LANES(8), .LANE_BITS(8)) dut (
      .clk, .rst, .restart(restart || rst), .slow_tick, .ready, .busy, .step_is, .step_argument,
      .step(wants_step && ready), .edit_valid(wants_edit && ready && !\dut.swap ), .edit_write,
      .edit_front, .edit_address, .edit_lanes, .reply_ready, .pin_reply_clock
  );

  always @(posedge clk) begin
    if (rst) age <= age + 1'b1;
    if (!rst && \dut.swap ) has_swapped <= 1'b1;
  end

  wire writes = |\dut.store.write_lanes ;
  assign wrong = !rst && ((\dut.swap && busy) || (writes && \dut.store.buffer [0] == \dut.store.front ));
  assign reached = has_swapped && busy && writes;

endmodule

`default_nettype wire
