// Turns samples of the contacts into one record for each press and release.
//
// A change counts once two scans in a row have seen it, which no glitch shorter
// than a scan can do. The key is then ignored while it bounces, so the bounce
// adds nothing to the latency. A change that finds the queue full waits, so the
// records always add up to the true state.

`default_nettype none
`include "protocol.vh"

module debouncer (
    input wire clk,
    input wire rst,  // All keys count as up again, so those held are reported anew.

    input wire        set_lockout,
    input wire [11:0] new_lockout,  // In scans.

    input wire       scan_begins,  // At least 8 clocks away from any sample.
    input wire       sample,
    input wire [7:0] number,       // These two stay for 4 clocks after `sample`.
    input wire       closed,

    input wire [`IK_SWITCH_TIME_BITS-1:0] now,

    output reg        record_valid,
    input  wire       record_ready,
    output reg [31:0] record
);

  // 20.5 ms at a scan in 128 us.
  localparam [11:0] DEFAULT_LOCKOUT = 12'd160;

  (* no_rw_check *)
  reg [15:0] memory[0:255];
  reg [15:0] fetched;

  // A key's state. The lock's top bit is set until it has counted down.
  reg down, suspected, deferred;
  reg [12:0] lock;

  reg [11:0] lockout;
  reg [3:0] stage;
  reg [1:0] scans;  // A bit for each that has begun since the reset.
  reg differs, confirmed, any_deferred, missed, announced;

  wire reports = stage[2] && confirmed && !record_valid;
  wire may_announce = scan_begins && !record_valid;

  always @(posedge clk) begin
    fetched <= memory[number];
    if (stage[3]) memory[number] <= {down, suspected, deferred, lock};
  end

  always @(posedge clk) begin
    if (set_lockout) lockout <= new_lockout;
    stage <= {stage[2:0], sample && scans[0]};

    if (stage[0]) {down, suspected, deferred, lock} <= scans[1] ? fetched : 16'd0;
    differs <= closed != down && !lock[12];
    confirmed <= closed != down && suspected;

    if (stage[2]) begin
      down <= down ^ reports;
      suspected <= differs && !reports;
      deferred <= confirmed && !reports;
      lock <= reports ? {1'b1, lockout} : lock - {12'd0, lock[12]};
      if (confirmed && !reports) any_deferred <= 1'b1;
      if (deferred && !confirmed) missed <= 1'b1;
    end

    if (record_ready) record_valid <= 1'b0;
    if (!record_valid)
      record <= stage[2] ? {1'b1, closed, number, now} :
          {announced ? `IK_RECORD_SWITCHES_MISSED : `IK_RECORD_SWITCHES_KNOWN, 28'd0};
    if (reports) record_valid <= 1'b1;

    if (scan_begins) {scans, any_deferred} <= {scans[0], 2'b10};
    if (may_announce && !announced && scans[1] && !any_deferred) {record_valid, announced} <= 2'b11;
    if (may_announce && announced && missed) {record_valid, missed} <= 2'b10;

    if (rst) begin
      lockout <= DEFAULT_LOCKOUT;
      {stage, scans, record_valid, any_deferred, missed, announced} <= 10'd0;
    end
  end

endmodule

`default_nettype wire
