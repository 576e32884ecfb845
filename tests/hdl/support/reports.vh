// Parses the board's reports. The bench passes each byte to take_report_byte.

reg [8*67-1:0] report_bytes;
reg [31:0] report_crc;
integer report_length = 0;

// The latest of each kind, and how many there have been.
reg [127:0] identity, status;
reg [31:0] records[0:255];
reg [7:0] identity_tag, status_tag;
integer identities = 0, statuses = 0, record_count = 0;

task take_report_byte(input [7:0] value);
  if (report_length == 0) begin
    check(value === `IK_FILLER || value === `IK_REPORT_SYNC, "only filler between reports");
    report_length = value === `IK_REPORT_SYNC;
    report_crc = 32'hFFFFFFFF;
  end else begin
    report_bytes[8*report_length+:8] = value;
    report_crc = crc_step(report_crc, value);
    report_length = report_length + 1;
    if (report_length == 7 + 4 * report_bytes[11:8]) begin
      check(report_crc === 32'hDEBB20E3, "the report's checksum");
      report_length = 0;
      case (report_bytes[15:12])
        `IK_REPORT_IDENTITY: begin
          {identity, identity_tag} = report_bytes[16+:136];
          identities = identities + 1;
        end
        `IK_REPORT_STATUS: begin
          {status, status_tag} = report_bytes[16+:136];
          statuses = statuses + 1;
        end
        `IK_REPORT_RECORD: begin
          records[report_bytes[23:16]] = report_bytes[24+:32];
          record_count = record_count + 1;
        end
        default: check(1'b0, "a known kind of report");
      endcase
    end
  end
endtask
