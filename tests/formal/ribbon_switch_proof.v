// The switch joins its parts as the proofs of those parts assume, for each of the 16 ribbons:
// - A link sees a write, keep or drop exactly when the receiver gives one for that link's number.
//   The receiver sees that link's room.
// - A link has its own number, pins and place at the merger, and the shared timer's signals. Only
//   its own bit of a query reloads it, and only its own bit of `loaded` restarts it.
// - The host's bytes go straight to the receiver, and come straight from the merger.
//
// Together with envelope_receiver_proof, staged_queue_proof and ribbon_down_proof, this shows that
// a ribbon carries only filler and the payloads of good envelopes that name it, each byte once and
// in order. A byte is lost only while its tile needs loading. With ribbon_up_proof and
// report_merger_proof, it shows that reports leave the switch whole, in order and marked.
// That last step of joining the proofs is an argument, and no tool checks it. The FIFO link has a
// proof of its own. The barrier, the pacer of reports, the head's own reports, the loader and the
// pads have only benches. All of these proofs have one reset, at the start.
// Method: induction 2
// Free: checksum to_tile from_tile sender

`default_nettype none
`include "proof.vh"
`include "protocol.vh"

module ribbon_switch_proof (
    input  wire        clk,
    input  wire        rx_valid,
    input  wire [ 7:0] rx_data,
    input  wire        tx_ready,
    input  wire [15:0] loaded,
    input  wire        has_loaded,
    input  wire [15:0] miso,
    output wire        wrong,
    output wire        reached
);

  reg rst = 1'b1;
  wire rx_ready, tx_valid, deselect;
  wire [7:0] tx_data;
  wire [15:0] needs_load, sck, mosi, is_joined, keeps;

  ribbon_switch dut (.*);

  always @(posedge clk) rst <= 1'b0;

  `PEEK(1, in_valid, \dut.receiver.in_valid )
  `PEEK(1, in_ready, \dut.receiver.in_ready )
  `PEEK(8, in_data, \dut.receiver.in_data )
  `PEEK(4, ribbon, \dut.receiver.ribbon )
  `PEEK(1, write, \dut.receiver.write )
  `PEEK(8, write_data, \dut.receiver.write_data )
  `PEEK(1, keep, \dut.receiver.keep )
  `PEEK(1, is_part, \dut.receiver.is_part )
  `PEEK(1, drop, \dut.receiver.drop )
  `PEEK(16, has_room, \dut.receiver.has_room )
  `PEEK(1, query, \dut.receiver.query )
  `PEEK(32, argument, \dut.receiver.argument )

  `PEEK(1, begins, \dut.timer.begins )
  `PEEK(1, falls, \dut.timer.falls )
  `PEEK(1, rises, \dut.timer.rises )
  `PEEK(1, is_last_bit, \dut.timer.is_last_bit )
  `PEEK(1, is_gap, \dut.timer.is_gap )
  `PEEK(1, its_deselect, \dut.timer.deselect )

  `PEEK(17, report_valid, \dut.merger.in_valid )
  `PEEK(17, report_ready, \dut.merger.in_ready )
  `PEEK(136, report_data, \dut.merger.in_data )
  `PEEK(17, report_ends, \dut.merger.in_ends )
  `PEEK(1, out_valid, \dut.merger.out_valid )
  `PEEK(1, out_ready, \dut.merger.out_ready )
  `PEEK(8, out_data, \dut.merger.out_data )

  // These blocks are named so that their wires have the same paths as the links' ports.
  genvar n;
  for (n = 0; n < 16; n = n + 1) begin : \dut.ribbons
    if (1) begin : link
      (* hierconn *) wire rst, write, keep, is_part, drop, has_room;
      (* hierconn *) wire report_valid, report_ready, report_ends;
      (* hierconn *) wire begins, falls, rises, is_last_bit, is_gap;
      (* hierconn *) wire reload, loaded, needs_load, sck, mosi, miso;
      (* hierconn *) wire [7:0] write_data, report_data;
      (* hierconn *) wire [3:0] number;
    end

    wire is_named = ribbon == n;

    assign keeps[n] = link.keep;
    assign is_joined[n] = link.number == n && link.rst == rst &&
        {link.write, link.keep, link.drop} == (is_named ? {write, keep, drop} : 3'b000) &&
        {link.write_data, link.is_part, link.has_room} == {write_data, is_part, has_room[n]} &&
        {link.report_valid, link.report_ready, link.report_ends, link.report_data} ==
        {report_valid[n], report_ready[n], report_ends[n], report_data[8*n+:8]} &&
        {link.begins, link.falls, link.rises, link.is_last_bit, link.is_gap} ==
        {begins, falls, rises, is_last_bit, is_gap} &&
        link.reload == (query && argument[`IK_QUERY_RELOAD+n]) &&
        {link.loaded, link.needs_load} == {loaded[n], needs_load[n]} &&
        {link.sck, link.mosi, link.miso} == {sck[n], mosi[n], miso[n]};
  end

  assign wrong = !(&is_joined) || its_deselect != deselect ||
      {in_valid, in_ready, in_data} != {rx_valid, rx_ready, rx_data} ||
      {out_valid, out_ready, out_data} != {tx_valid, tx_ready, tx_data};
  assign reached = !rst && keeps[11];

endmodule

`default_nettype wire
