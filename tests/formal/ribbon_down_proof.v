// This covers the way from a link's queue to its ribbon, at the real sizes and with the real timer.
// It holds at any mixture of speeds, whatever the tile sends, and however the host reads.
// - The link's writer feeds the queue directly.
// - A byte that leaves the queue is clocked out in that byte time, once, with its top bit first.
//   The exception is a tile that needs loading: its bytes are discarded, and its clock stops.
// - Any other byte time has no clock, or eight clocks of filler. Filler comes only when the queue
//   is empty and no packet is unfinished.
// - The data line is steady from a clock before each rising edge until the falling edge. The select
//   pulse never comes within a byte.
// - A waiting byte is sent in the next byte time, unless that is the gap or reports have no room.
//
// The queue's memory is left out. staged_queue_proof shows that the bytes which leave it are the
// kept ones. The pads and the loader's multiplexers in head.v are not covered.
//
// The gap and a full queue may come at any time here. That is more general than the real ones, and
// lets PDR find a fault without a trace of thousands of clocks.
// Method: pdr 4
// Free: from_tile
// Reached: 100

`default_nettype none
`include "proof.vh"
`include "protocol.vh"

module ribbon_down_proof (
    input  wire       clk,
    input  wire       write,
    input  wire [7:0] write_data,
    input  wire       keep,
    input  wire       is_part,
    input  wire       drop,
    input  wire       report_ready,
    input  wire       full_speed,
    input  wire       reload,
    input  wire       loaded,
    input  wire       miso,
    input  wire       extra_gap,
    output wire       wrong,
    output wire       reached
);

  reg [1:0] age = 2'd0;
  wire rst = age != 2'd3;
  wire begins, falls, rises, is_last_bit, real_gap, deselect;
  wire is_gap = real_gap || extra_gap;
  wire has_room, is_drained, needs_load, sck, mosi;

  ribbon_timer timer (.is_gap(real_gap), .*);
  ribbon_link dut (.number(4'd0), .report_valid(), .report_data(), .report_ends(), .is_running(),
                   .*);

  `PEEK(1, its_write, \dut.to_tile.write )
  `PEEK(8, its_data, \dut.to_tile.write_data )
  `PEEK(1, its_keep, \dut.to_tile.keep )
  `PEEK(1, its_drop, \dut.to_tile.drop )
  `PEEK(1, its_room, \dut.to_tile.has_room )
  `PEEK(1, is_empty, \dut.to_tile.is_empty )
  `PEEK(1, out_valid, \dut.to_tile.out_valid )
  `PEEK(1, out_ready, \dut.to_tile.out_ready )
  `PEEK(8, out_data, \dut.to_tile.out_data )
  `PEEK(1, reports_have_room, \dut.up_has_room )

  // These describe the present byte time.
  reg must_send = 1'b0, may_fill = 1'b0;
  reg [7:0] bits_due;
  reg [3:0] edges = 4'd0;
  reg is_unfinished = 1'b0, last_sck = 1'b0, last_mosi, has_sent = 1'b0;

  wire leaves = out_valid && out_ready && !needs_load;
  wire is_edge = sck && !last_sck;
  wire [3:0] all_edges = edges + is_edge;

  always @(posedge clk)
    if (rst) begin
      age <= age + 1'b1;
    end else begin
      {last_sck, last_mosi} <= {sck, mosi};
      if (keep) is_unfinished <= is_part;
      if (needs_load) is_unfinished <= 1'b0;

      edges <= begins ? 4'd0 : all_edges;
      if (is_edge) bits_due <= bits_due << 1;
      if (begins) begin
        {must_send, may_fill} <= {leaves, is_empty && !is_unfinished && !needs_load};
        bits_due <= leaves ? out_data : `IK_FILLER;
        if (must_send) has_sent <= 1'b1;
      end
    end

  wire is_wired = {its_write, its_data, its_keep, its_drop, its_room, is_empty} ==
      {write, write_data, keep, drop, has_room, is_drained};
  wire is_due = begins && out_valid && !is_gap && reports_have_room && !needs_load;

  assign wrong = !rst && (!is_wired || leaves != is_due ||
      is_edge && (!(must_send || may_fill) || mosi != bits_due[7] || edges == 4'd8) ||
      begins && all_edges != 4'd8 && (must_send || all_edges != 4'd0) ||
      sck && mosi != last_mosi || deselect && (sck || edges != 4'd0));
  assign reached = has_sent && may_fill && edges == 4'd7;

endmodule

`default_nettype wire
