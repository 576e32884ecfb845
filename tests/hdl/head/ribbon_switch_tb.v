`include "protocol.vh"
`include "stand_in_tile.vh"

module ribbon_switch_tb;
  `include "bench.vh"
  `include "envelopes.vh"
  `include "marked_reports.vh"
  `include "reports.vh"
  `include "test_traffic.vh"

  reg rx_valid = 1'b0, tx_ready = 1'b0, has_loaded = 1'b0, select_n = 1'b0;
  reg [7:0] rx_data;
  reg [15:0] loaded = 0, sck_pins = 0, mosi_pins = 0, miso, is_trusted = 16'hFFFF;
  reg [1:0] health[0:15];
  reg [15:0] reports_wanted[0:15], sent[0:15];
  wire rx_ready, tx_valid, deselect;
  wire [7:0] tx_data;
  wire [15:0] needs_load, sck, mosi, miso_pins, is_upset, heard[0:15];
  integer reports[0:15], heard_at[0:15];
  integer accept = 80, stalled = 0, babbled = 0, was, n;

  ribbon_switch #(.QUEUE_BITS(6)) dut (.*);

  genvar index;
  for (index = 0; index < 16; index = index + 1) begin : tiles
    stand_in_tile #(index) tile (sck_pins[index], select_n, mosi_pins[index], miso_pins[index],
                                 health[index], reports_wanted[index], loaded[index], sent[index],
                                 heard[index], is_upset[index]);
    always @(tile.heard) heard_at[index] = cycles;
  end

  always @(posedge clk)
    if (!rst) begin
      {sck_pins, mosi_pins, select_n, miso} <= {sck, mosi, deselect, miso_pins};
      tx_ready <= chance(accept);
      stalled <= rx_valid && !rx_ready ? stalled + 1 : 0;
      if (tx_valid && tx_ready) take_marked_byte(tx_data);
      if (stalled == 5000) begin
        $display("not ok - %m: the host is held up for good");
        $finish;
      end
    end

  task take_whole_report(input integer source, input integer length);
    integer at;
    if (source == FROM_HEAD) begin
      for (at = 0; at < length; at = at + 1) take_report_byte(whole[at]);
    end else if (is_trusted[source]) begin
      for (at = 0; at < length; at = at + 1)
      check(whole[at] === report_byte(source, reports[source], at), "a tile's next report");
      reports[source] = reports[source] + 1;
    end else begin
      babbled = babbled + 1;
    end
  endtask

  task send_byte(input [7:0] value);
    begin
      {rx_valid, rx_data} <= {1'b1, value};
      @(posedge clk);
      while (!rx_ready) @(posedge clk);
      rx_valid <= 1'b0;
    end
  endtask

  // The payload of an envelope that is damaged or cut is sent again in the next one.
  task send(input [3:0] to, input integer length, input part);
    integer at;
    begin
      for (at = 0; at < length; at = at + 1)
      enclose(packet_byte(to, sent[to] + at, part || at < length - 1));
      if (spoil_at < 0 && end_at < 0) sent[to] = sent[to] + length;
      send_envelope(part ? `IK_ENVELOPE_PART : `IK_ENVELOPE_PACKETS, to);
    end
  endtask

  task check_all_arrives;
    integer tile, deadline;
    begin
      deadline = cycles + 6000;
      for (tile = 0; tile < 16; tile = tile + 1)
      if (!needs_load[tile]) begin
        while (cycles < deadline && (heard[tile] !== sent[tile] ||
               (is_trusted[tile] && reports[tile] != reports_wanted[tile]))) @(posedge clk);
      end
      check(cycles < deadline, "each tile has its bytes, and the host has each report");
      check(is_upset === 16'd0, "no tile has had a wrong byte");
    end
  endtask

  task ask(input [7:0] token, input fast, input [15:0] reload);
    begin
      send_query(token, 1'b0, fast, reload);
      while (status_tag !== token) @(posedge clk);
    end
  endtask

  initial begin
    for (n = 0; n < 16; n = n + 1) {health[n], sent[n], reports[n]} = 0;
    for (n = 0; n < 16; n = n + 1) reports_wanted[n] = n < 8;
    reset;
    for (n = 0; n < 32; n = n + 1) begin
      if (n == 16) ask(8'd1, 1'b1, 16'd0);
      send(n, 1 + below(12), n < 16);
    end
    for (n = 0; n < 16; n = n + 1) reports_wanted[n] = 1;
    check_all_arrives;
    check(status[31:0] === 32'h0000FFFF, "all tiles are running");
    end_test("serves 16 tiles, through a change of speed");

    for (n = 0; n < 4; n = n + 1) begin
      {spoil_at, spoil_by} = {32'd1, 8'd1 << n};
      send(6, 5, 1'b0);
      send(6 ^ 1 << n, 2, 1'b0);
    end
    spoil_at = 5;
    send(6, 5, 1'b1);
    end_at = 6;
    send(6, 20, 1'b0);
    send_recovery;
    send(6, 5, 1'b0);
    check_all_arrives;
    ask(8'd2, 1'b1, 16'd0);
    check(status[`IK_HEAD_REJECTED+:8] === 8'd6, "the damaged envelopes are counted");
    end_test("gives no tile anything of a damaged or cut envelope");

    send(13, 30, 1'b0);
    send_barrier(0, 2);
    send(14, 1, 1'b0);
    check_all_arrives;
    check(heard_at[14] - heard_at[13] >= 2 * 48, "the later byte waits, and lets the tile settle");
    was = heard_at[14];
    send_barrier(10, 0);
    send(14, 1, 1'b0);
    check_all_arrives;
    check(heard_at[14] - was >= 480 - 32 && heard_at[14] - was <= 480 + 32, "the interval");
    end_test("holds envelopes behind a barrier");

    {accept, reports_wanted[2]} = {32'd0, 16'd9};
    repeat (16 * 270) @(posedge clk);
    fork
      repeat (4) send(2, 25, 1'b0);
      begin
        wait (stalled == 100);
        check(heard[2] + 64 <= sent[2] + 25, "the queue is full");
        accept = 80;
      end
    join
    check_all_arrives;
    end_test("stalls the host while it does not read, and loses nothing");

    {health[0], health[1], health[9], is_trusted} = {`BABBLING, `STUCK_LOW, `SOUND, 16'hFDFC};
    reports_wanted[9] = 2;
    wait (tiles[9].tile.index == 4) health[9] = `STUCK_HIGH;
    while (!needs_load[9]) begin
      reports_wanted[15] = reports[15] + 1;
      send(0, 10, 1'b0);
      send(1, 10, 1'b0);
      send(9, 10, 1'b0);
      send(15, 10, 1'b0);
    end
    repeat (4) send(9, 40, 1'b1);
    send_barrier(0, 0);
    send(15, 10, 1'b0);
    check_all_arrives;
    check(babbled > 1 && reports[15] > 2, "a sound tile is heard beside one that babbles");
    check(needs_load === 16'h0200 && status[15:0] === 16'hFDFF, "only the dead tile is named");
    end_test("is not held up by tiles that babble, stick or die");

    health[0] = `STUCK_LOW;
    ask(8'd3, 1'b1, 16'h8004);
    check(needs_load === 16'h8204 && status[15:0] === 16'h7DFB, "the named tiles stop");
    repeat (40) @(posedge clk);
    {health[9], loaded, has_loaded} <= {`SOUND, 16'h0204, 1'b1};
    @(posedge clk) loaded <= 16'd0;
    for (n = 0; n < 16; n = n + 1) send(n, 2, 1'b0);
    check_all_arrives;
    ask(8'd4, 1'b1, 16'd0);
    check(needs_load === 16'h8000 && status[16:0] === 17'h17FFF, "the loaded tiles run again");
    end_test("stops tiles for a reload, and takes back those that are loaded");
    finished = 1'b1;
  end
endmodule
