// Splits a head's output into reports, and takes the ribbon's mark off those of tiles. The bench
// passes each byte to take_marked_byte, and supplies the task take_whole_report.

localparam FROM_HEAD = `IK_RIBBONS;

reg [7:0] whole[0:66];
integer whole_length = 0, whole_source;

task take_marked_byte(input [7:0] value);
  begin
    whole[whole_length] = value;
    whole_length = whole_length + 1;
    if (whole_length == 1) begin
      check(value === `IK_REPORT_SYNC || value[7:4] === `IK_TILE_REPORT_SYNC, "a report begins");
      whole_source = value == `IK_REPORT_SYNC ? FROM_HEAD : value[3:0];
      whole[0] = `IK_REPORT_SYNC;
    end else if (whole_length == 7 + 4 * whole[1][3:0]) begin
      if (whole_source != FROM_HEAD)
        whole[whole_length-1] = value ^ {~whole_source[3:0], whole_source[3:0]};
      take_whole_report(whole_source, whole_length);
      whole_length = 0;
    end
  end
endtask
