// This covers the way from a ribbon to its link's queue of reports, at the real sizes and with the
// real timer. It holds at any mixture of speeds, whatever the tile and the host do.
// - Each byte of a report is written once and in order, as the pad captured it on the rising
//   clock edges. Only the mark in its first and last bytes differs. Nothing else is written.
// - Only a report's last byte is flagged as such, and the report is kept right after that byte.
// - Nothing is dropped unless the tile needs loading. Then a report that is not yet kept is dropped
//   whole, and nothing is written or kept.
// - The queue gets one pulse at a time, and at most three writes while it has no room.
// - The link's reader takes from the queue directly.
//
// This assumes that loading takes more than one clock. The queue's memory is left out. With
// staged_queue_proof, it follows that reports come out whole and in order. It is not proven that a
// silent tile is noticed: ribbon_link_tb tests that.
//
// The gap and a full queue may come at any time here. That is more general than the real ones, and
// lets PDR find a fault without a trace of thousands of clocks.
// Method: pdr 4
// Free: to_tile has_room
// Reached: 170

`default_nettype none
`include "proof.vh"
`include "protocol.vh"

module ribbon_up_proof (
    input  wire       clk,
    input  wire [3:0] number,
    input  wire       keep,
    input  wire       is_part,
    input  wire       report_ready,
    input  wire       full_speed,
    input  wire       reload,
    input  wire       finishes,
    input  wire       is_gap,
    input  wire       miso_pin,
    output wire       wrong,
    output wire       reached
);

  reg [1:0] age = 2'd0;
  reg sck_pin = 1'b0, has_risen = 1'b0, has_waited = 1'b0, miso;
  wire rst = age != 2'd3;
  wire begins, falls, rises, is_last_bit, needs_load, sck, report_valid, report_ends;
  wire [7:0] report_data;
  wire loaded = finishes && has_waited;

  ribbon_timer timer (.is_gap(), .deselect(), .*);
  ribbon_link dut (.write(1'b0), .write_data(8'd0), .drop(1'b0), .has_room(), .is_drained(),
                   .is_running(), .mosi(), .*);

  `PEEK(1, writes, \dut.from_tile.write )
  `PEEK(9, written, \dut.from_tile.write_data )
  `PEEK(1, keeps, \dut.from_tile.keep )
  `PEEK(1, drops, \dut.from_tile.drop )
  `PEEK(1, has_room, \dut.from_tile.has_room )
  `PEEK(1, out_valid, \dut.from_tile.out_valid )
  `PEEK(1, out_ready, \dut.from_tile.out_ready )
  `PEEK(9, out_data, \dut.from_tile.out_data )

  reg [7:0] value;
  reg [2:0] bits = 3'd0;
  reg [6:0] position = 7'd0;  // Of the next byte in its report.
  reg [3:0] words;
  reg [1:0] late_writes = 2'd0;
  reg is_whole = 1'b0, has_ended = 1'b0;

  wire [6:0] length = 7'd7 + {words, 2'b00};
  wire is_due = is_whole && !needs_load && (position != 7'd0 || value == `IK_REPORT_SYNC);
  wire ends = position >= 7'd2 && position == length - 1'b1;
  wire [7:0] marked = position == 7'd0 ? {`IK_TILE_REPORT_SYNC, number} :
      ends ? value ^ {~number, number} : value;

  always @(posedge clk)
    if (rst) begin
      age <= age + 1'b1;
    end else begin
      {sck_pin, has_risen, miso} <= {sck, sck && !sck_pin, miso_pin};
      if (has_risen) {value, bits} <= {value[6:0], miso, bits + 1'b1};
      is_whole <= has_risen && bits == 3'd7;

      if (is_due) position <= ends ? 7'd0 : position + 1'b1;
      if (is_due && position == 7'd1) words <= value[3:0];
      if (needs_load) position <= 7'd0;
      has_ended   <= is_due && ends;
      has_waited  <= needs_load && !loaded;
      late_writes <= has_room ? 2'd0 : late_writes + writes;
    end

  wire is_right = writes == is_due && (!writes || written == {ends, marked}) &&
      keeps == (has_ended && !needs_load) && drops == needs_load &&
      `AT_MOST_ONE({writes, keeps, drops}) && !(writes && !has_room && late_writes == 2'd3) &&
      {out_valid, out_ready, out_data} == {report_valid, report_ready, report_ends, report_data};

  // PDR is much quicker when it is told how the framer's count follows the proof's.
  `PEEK(7, remaining, \dut.framer.remaining )
  `PEEK(1, is_second, \dut.framer.is_second )

  wire is_in_step = is_second == (position == 7'd1) &&
      (position < 7'd2 ? remaining == 7'd0 : remaining == length - position && position < length);

  assign wrong = !rst && !(is_right && is_in_step);
  assign reached = !rst && keeps;

endmodule

`default_nettype wire
