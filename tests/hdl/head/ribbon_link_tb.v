`include "protocol.vh"
`include "stand_in_tile.vh"

// The speed is 0 for half, 1 for full, and 2 for one that keeps changing.
module ribbon_link_case #(parameter SPEED = 0, parameter [3:0] NUMBER = 0);
  `include "bench.vh"
  `include "marked_reports.vh"
  `include "test_traffic.vh"

  reg write = 1'b0, keep = 1'b0, is_part = 1'b0, drop = 1'b0, report_ready = 1'b0;
  reg reload = 1'b0, loaded = 1'b0, full_speed = SPEED != 0, is_trusted = 1'b1;
  reg sck_pin = 1'b0, mosi_pin = 1'b0, select_n_pin = 1'b0, miso;
  reg [7:0] write_data;
  reg [1:0] health = `SOUND;
  reg [15:0] reports_wanted = 0, sent = 0;
  wire has_room, is_drained, report_valid, report_ends, needs_load, is_running, sck, mosi;
  wire begins, falls, rises, is_last_bit, is_gap, deselect, miso_pin, is_upset;
  wire [7:0] report_data;
  wire [15:0] heard;
  integer accept = 60, reports = 0, edges = 0, was;

  ribbon_timer timer (.*);
  ribbon_link #(.QUEUE_BITS(6)) dut (.number(NUMBER), .*);
  stand_in_tile #(NUMBER) tile (.sck(sck_pin), .select_n(select_n_pin), .mosi(mosi_pin),
                                .miso(miso_pin), .restart(loaded), .restart_at(sent), .*);

  always @(posedge sck_pin) edges = edges + 1;

  always @(posedge clk)
    if (!rst) begin
      {sck_pin, mosi_pin, select_n_pin, miso} <= {sck, mosi, deselect, miso_pin};
      if (SPEED == 2 && chance(2)) full_speed <= !full_speed;
      report_ready <= chance(accept);
      if (whole_length != 0) check(report_valid, "a report that has begun is all there");
      if (report_valid && report_ready) begin
        take_marked_byte(report_data);
        check(report_ends === (whole_length == 0), "the last byte of a report is flagged");
      end
    end

  task take_whole_report(input integer source, input integer length);
    integer n;
    begin
      check(source == NUMBER, "the ribbon's number");
      if (is_trusted) begin
        for (n = 0; n < length; n = n + 1)
        check(whole[n] === report_byte(NUMBER, reports, n), "the tile's next report");
        reports = reports + 1;
      end
    end
  endtask

  task send(input integer length, input part, input good);
    integer n;
    begin
      for (n = 0; n < length; n = n + 1) begin
        while (!has_room) @(posedge clk);
        write <= 1'b1;
        write_data <= good ? packet_byte(NUMBER, sent + n, part || n < length - 1) : 8'hEE;
        @(posedge clk) write <= 1'b0;
      end
      {keep, drop, is_part} <= {good, !good, part};
      if (good) sent = sent + length;
      @(posedge clk) {keep, drop, is_part} <= 3'b00x;
    end
  endtask

  task wait_bytes(input integer count);
    repeat (count) @(posedge begins) @(posedge clk);
  endtask

  task check_all_arrives;
    begin
      while (!is_drained || (is_trusted && reports < reports_wanted)) wait_bytes(1);
      wait_bytes(3);
      check(heard === sent && !is_upset, "the tile has each kept byte, and no other");
    end
  endtask

  task load;
    begin
      wait_bytes(3);
      was = edges;
      repeat (4) send(40, 1'b1, 1'b1);
      repeat (50) @(posedge clk);
      check(needs_load && !is_running && edges == was, "the link is stopped");
      check(is_drained, "its bytes are discarded");
      while (report_valid) @(posedge clk);
      {loaded, health, is_trusted} <= {1'b1, `SOUND, 1'b1};
      @(posedge clk) loaded <= 1'b0;
      {reports, reports_wanted} = {tile.serial, tile.serial[15:0] + 16'd1};
      wait_bytes(4);
      check(is_running && !needs_load, "it runs again, without waiting for the old packet's end");
      send(5, 1'b0, 1'b1);
      check_all_arrives;
    end
  endtask

  initial begin
    reset;
    check(is_running === 1'b0 && needs_load === 1'b0, "nothing is known after a reset");
    reports_wanted = 8;
    while (sent < 300) begin
      send(1 + below(40), chance(40), chance(75));
      if (chance(30)) repeat (below(600)) @(posedge clk);
    end
    send(1, 1'b0, 1'b1);
    check_all_arrives;
    check(is_running && !needs_load, "the tile is running");
    end_test("carries kept bytes one way and reports the other");

    send(3, 1'b1, 1'b1);
    send(3, 1'b0, 1'b0);
    check_all_arrives;
    was = edges;
    wait_bytes(10);
    check(edges == was, "the clock stops within a packet");
    send(1, 1'b0, 1'b1);
    wait_bytes(10);
    check(edges >= was + 56, "the clock runs between packets");
    check_all_arrives;
    end_test("waits for the rest of a packet");

    {accept, reports_wanted} = {32'd0, reports_wanted + 16'd9};
    wait_bytes(265);
    was = edges;
    send(30, 1'b0, 1'b1);
    wait_bytes(10);
    check(edges == was && !is_drained, "the clock stops when reports have no room");
    accept = 60;
    check_all_arrives;
    end_test("loses nothing while the host does not read");

    {health, is_trusted} = {`BABBLING, 1'b0};
    repeat (3) send(40, 1'b0, 1'b1);
    check_all_arrives;
    health = `STUCK_LOW;
    repeat (4) send(35, 1'b0, 1'b1);
    check_all_arrives;
    check(!needs_load && !report_valid && whole_length == 0, "zeros end the last report");
    end_test("drains its queue when the tile babbles or sticks low");

    {health, reports_wanted} = {`SOUND, reports_wanted + 16'd1};
    wait (tile.index == 5) health = `STUCK_HIGH;
    wait_bytes(126);
    check(!needs_load, "a short run of ones is allowed");
    wait_bytes(6);
    check(needs_load && !report_valid && whole_length == 0, "a long one is not");
    load;
    end_test("notices a tile that dies in mid-report, and takes it back after loading");

    reports_wanted = reports_wanted + 1;
    wait (tile.index == 5) @(posedge clk) reload <= 1'b1;
    @(posedge clk) reload <= 1'b0;
    load;
    end_test("drops half a report when the host asks for a reload");
    finished = 1'b1;
  end
endmodule

module ribbon_link_tb;
  ribbon_link_case #(0, 4'h3) half_speed ();
  ribbon_link_case #(1, 4'hA) full_speed ();
  ribbon_link_case #(2, 4'hF) changing_speed ();
endmodule
