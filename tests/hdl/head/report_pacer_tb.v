`include "protocol.vh"

module report_pacer_tb;
  `include "bench.vh"
  `include "test_traffic.vh"

  localparam SPACING = 240;

  reg takes_byte = 1'b0, was_taking = 1'b0, in_valid = 1'b0, out_ready = 1'b0;
  reg [7:0] data;
  wire in_ready, out_valid;
  integer host_period = 0, percent = 100, serial = 0, index = 0, holds = 0;
  integer since_report = SPACING, since_byte = SPACING + 2;

  report_pacer #(SPACING) dut (.*);

  always @(posedge clk)
    if (!rst) begin
      check((in_valid && in_ready) === (out_valid && out_ready), "both sides see each byte move");
      if (in_valid && !out_valid) begin
        holds = holds + 1;
        check(index == 0, "a report that has begun is not held");
        check(since_report <= SPACING && since_byte <= SPACING, "it is held no longer than needed");
      end
      if (in_valid && in_ready) begin
        if (index == 0) begin
          check(since_report >= SPACING || since_byte >= SPACING, "reports are spaced out");
          since_report = 0;
        end
        index  = (index + 1) % report_size(0, serial);
        serial = serial + (index == 0);
      end
      since_report = since_report + 1;
      // The pacer takes two clocks to notice a byte from the host.
      if (was_taking) since_byte = 1;
      since_byte = since_byte + 1;
      was_taking = takes_byte;

      if (!in_valid || in_ready) in_valid <= chance(percent);
      data <= index == 0 && serial % 3 != 0 ? {`IK_TILE_REPORT_SYNC, serial[3:0]} :
          report_byte(0, serial, index);
      out_ready  <= chance(percent);
      takes_byte <= host_period != 0 && cycles % host_period == 0;
    end

  task pass_reports(input integer count);
    integer last;
    begin
      {holds, last} = {32'd0, serial + count};
      wait (serial == last);
    end
  endtask

  initial begin
    reset;
    pass_reports(20);
    check(holds == 0, "nothing is held");
    end_test("lets reports through while the host is silent");

    host_period = 1;
    pass_reports(20);
    check(holds > 18 * (SPACING - 67), "each report waits");
    end_test("spaces reports of every length while the host is sending");

    percent = 60;
    repeat (40) begin
      host_period = chance(30) ? 0 : 1 + below(3 * SPACING);
      pass_reports(2);
    end
    end_test("loses no byte when the host, the switch and the link come and go");
    finished = 1'b1;
  end
endmodule
