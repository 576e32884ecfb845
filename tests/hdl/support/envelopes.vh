// Builds envelopes as the host does. The bench supplies the task send_byte.

reg [7:0] contents[0:`IK_MAX_ENVELOPE-1];
integer contents_length = 0;

// The next envelope is cut off before byte `end_at`, and its byte `spoil_at` is XORed with
// `spoil_by`. Byte 0 is the sync byte, 1 the address and 2 the length.
integer end_at = -1, spoil_at = -1;
reg [7:0] spoil_by = 8'h01;

task enclose(input [7:0] value);
  begin
    contents[contents_length] = value;
    contents_length = contents_length + 1;
  end
endtask

task send_envelope(input [3:0] kind, input [3:0] to_ribbon);
  integer n;
  reg [23:0] header;
  reg [31:0] crc;
  reg [7:0] value;
  begin
    header = {contents_length[7:0] - 8'd1, kind, to_ribbon, `IK_ENVELOPE_SYNC};
    crc = 32'hFFFFFFFF;
    for (n = 0; n < contents_length + 7 && n != end_at; n = n + 1) begin
      value = n < 3 ? header >> 8 * n : n < contents_length + 3 ? contents[n-3] :
          ~crc >> 8 * (n - contents_length - 3);
      if (n > 0 && n < contents_length + 3) crc = crc_step(crc, value);
      send_byte(n == spoil_at ? value ^ spoil_by : value);
    end
    contents_length = 0;
    end_at = -1;
    spoil_at = -1;
  end
endtask

task send_argument(input [3:0] kind, input [31:0] value);
  integer n;
  begin
    for (n = 0; n < 4; n = n + 1) enclose(value >> 8 * n);
    send_envelope(kind, 4'd0);
  end
endtask

task send_barrier(input [15:0] interval_us, input [15:0] settling_us);
  send_argument(`IK_ENVELOPE_BARRIER, {settling_us, interval_us});
endtask

task send_query(input [7:0] token, input identify, input fast, input [15:0] ribbons_to_reload);
  send_argument(`IK_ENVELOPE_QUERY, token | identify << `IK_QUERY_IDENTIFY |
                fast << `IK_QUERY_FULL_SPEED | ribbons_to_reload << `IK_QUERY_RELOAD);
endtask

// Brings the head back to the start of an envelope, from any state.
task send_recovery;
  repeat (`IK_MAX_ENVELOPE + 6) send_byte(`IK_FILLER);
endtask
