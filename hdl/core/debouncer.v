// Turns samples of the keys' contacts into one record for each press and release.
//
// A change counts once two scans in a row have seen it, so a glitch shorter than a scan is ignored.
// The change is reported at once, and the key is then ignored for the lockout time, so bouncing
// adds no latency. If the record queue is full, the change is deferred, so the records always end
// in the key's true state. If the key changes back meanwhile, a SWITCHES_MISSED record says so.

`default_nettype none
`include "protocol.vh"

module debouncer (
    input wire clk,
    input wire rst,  // Marks all keys as up, so that keys that are held down are reported again.

    input wire        set_lockout,
    input wire [11:0] new_lockout,  // In scans. Valid with `set_lockout`.

    input wire       scan_begins,  // At least 8 clocks away from any sample.
    input wire       sample,
    input wire [7:0] number,       // This and `closed` are valid with `sample`, and 4 clocks more.
    input wire       closed,

    input wire [`IK_SWITCH_TIME_BITS-1:0] now,

    output reg        record_valid,
    input  wire       record_ready,
    output reg [31:0] record
);

  // This is 20.5 ms, since a scan takes 128 us.
  localparam [11:0] DEFAULT_LOCKOUT = 12'd160;

  (* no_rw_check *)
  reg [15:0] memory[0:255];
  reg [15:0] fetched;

  // The state of the key that is being sampled. `suspected` says that the last scan saw a change.
  // The top bit of `lock` is set until the lockout has counted down.
  reg down, suspected, deferred;
  reg [12:0] lock;

  reg [11:0] lockout;
  reg [3:0] stage;
  reg [1:0] scans;  // Bit 0 is set from the first scan after reset, and bit 1 from the second.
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
