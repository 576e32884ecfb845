`include "protocol.vh"

module envelope_receiver_tb;
  `include "bench.vh"
  `include "envelopes.vh"

  reg in_valid = 1'b0, pause = 1'b0, kept_part, is_crowded = 1'b0;
  reg [7:0] in_data, staged[0:255];
  reg [3:0] staged_for;
  reg [15:0] has_room = 16'hFFFF;
  reg [31:0] last_argument;
  wire in_ready, write, keep, is_part, drop, barrier, query;
  wire [3:0] ribbon;
  wire [7:0] write_data;
  wire [31:0] argument;
  integer staged_count = 0, kept_count, keeps = 0, drops = 0, barriers = 0, queries = 0;
  integer late_writes = 0, idle_percent = 0, was, place, n;

  envelope_receiver dut (.*);

  always @(posedge clk)
    if (!rst) begin
      check(3'd0 + write + keep + drop + barrier + query <= 1, "one pulse at a time");
      if (staged_count != 0) check(ribbon === staged_for, "the ribbon stays until the verdict");
      if (write) {staged[staged_count], staged_for} = {write_data, ribbon};
      if (keep) {kept_count, kept_part} = {staged_count, is_part};
      staged_count = keep || drop ? 0 : staged_count + write;
      if (barrier || query) last_argument = argument;
      keeps = keeps + keep;
      drops = drops + drop;
      barriers = barriers + barrier;
      queries = queries + query;

      late_writes = has_room[ribbon] || keep || drop ? 0 : late_writes + write;
      check(late_writes <= 3, "no more than three writes without room");
      if (is_crowded && chance(10)) has_room <= $random(seed);
    end

  task send_byte(input [7:0] value);
    begin
      while (chance(idle_percent)) @(posedge clk) in_data <= `IK_ENVELOPE_SYNC;
      {in_valid, in_data} <= {1'b1, value};
      @(posedge clk);
      while (!in_ready) @(posedge clk);
      in_valid <= 1'b0;
    end
  endtask

  task fill(input integer length);
    repeat (length) enclose(chance(20) ? `IK_ENVELOPE_SYNC : below(256));
  endtask

  task deliver(input [3:0] to, input part, input integer length);
    integer earlier, index;
    begin
      earlier = keeps;
      fill(length);
      send_envelope(part ? `IK_ENVELOPE_PART : `IK_ENVELOPE_PACKETS, to);
      repeat (4) @(posedge clk);
      check(keeps == earlier + 1 && kept_count == length, "a good envelope is kept");
      check(staged_for === to && kept_part === part, "its ribbon and its kind");
      for (index = 0; index < length; index = index + 1)
      check(staged[index] === contents[index], "its payload");
    end
  endtask

  task check_no_effect;
    begin
      repeat (4) @(posedge clk);
      check(keeps + barriers + queries == was && staged_count == 0, "nothing has had an effect");
    end
  endtask

  initial begin
    reset;
    for (n = 0; n < 32; n = n + 1) deliver(n, n / 16, n == 0 ? 1 : n == 31 ? 256 : 1 + below(40));
    was = cycles;
    repeat (10) begin
      fill(20);
      send_envelope(`IK_ENVELOPE_PACKETS, 3);
    end
    check(cycles - was <= 10 * (27 + 2), "an envelope costs two clocks more than its bytes");
    repeat (4) @(posedge clk);
    check(keeps == 42 && drops == 0, "envelopes may follow one another at once");
    end_test("passes each payload to the ribbon that is named");

    has_room <= 16'd0;
    send_barrier(16'h1234, 16'hC3C3);
    repeat (4) @(posedge clk);
    check(barriers == 1 && last_argument === 32'hC3C31234, "a barrier");
    send_argument(`IK_ENVELOPE_QUERY, 32'h89ABCDEF);
    repeat (4) @(posedge clk);
    check(queries == 1 && barriers == 1 && last_argument === 32'h89ABCDEF, "a query");
    was = keeps + barriers + queries;
    for (n = 5; n <= 16; n = n + 1) send_argument(n, 32'd1);
    check_no_effect;
    end_test("obeys the head's own envelopes without room, and ignores unknown kinds");

    has_room <= 16'hFFFF;
    for (n = 0; n < 11 * 8; n = n + 1) begin
      {spoil_at, spoil_by} = {n / 32'd8, 8'd1 << n % 8};
      place = spoil_at;
      send_argument(1 + (n + place) % 4, 32'h01020304);
      if (place == 0 || place == 2) send_recovery;
      check_no_effect;
    end
    check(drops >= 10 * 8, "the damaged envelopes are dropped");
    deliver(5, 1'b0, 10);
    end_test("rejects an envelope with any one bit flipped");

    for (n = 1; n < 14; n = n + 1) begin
      was = keeps + barriers + queries;
      fill(n == 3 ? 256 : 7);
      end_at = n;
      send_envelope(`IK_ENVELOPE_PACKETS, n);
      send_recovery;
      check_no_effect;
      deliver(n + 1, 1'b0, 3);
    end
    was = keeps + barriers + queries;
    repeat (2000) send_byte(chance(10) ? `IK_ENVELOPE_SYNC : below(256));
    send_recovery;
    check_no_effect;
    deliver(0, 1'b1, 3);
    end_test("recovers from a cut envelope and from noise");

    {is_crowded, idle_percent} = {1'b1, 32'd20};
    repeat (60) deliver(below(16), below(2), 1 + below(40));
    {is_crowded, idle_percent} = 0;
    @(posedge clk) has_room <= 16'h0200;
    deliver(9, 1'b0, 20);
    end_test("waits for room in the named ribbon's queue, and in no other");

    fork
      begin
        send_barrier(0, 0);
        deliver(9, 1'b0, 5);
      end
      begin
        while (!barrier) @(posedge clk);
        check(!in_ready, "it takes nothing before the pause can begin");
        pause <= 1'b1;
        repeat (50) @(posedge clk) check(!in_ready, "it takes nothing during a pause");
        pause <= 1'b0;
      end
    join
    end_test("begins no envelope while a barrier waits");
    finished = 1'b1;
  end
endmodule
