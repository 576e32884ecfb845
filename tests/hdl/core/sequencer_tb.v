`include "protocol.vh"

module sequencer_tb;
  `include "bench.vh"

  reg fetch_ready = 1'b0, has_fetched = 1'b0, start = 1'b0, word_ready = 1'b0,
      sending = 1'b0, slot_tick = 1'b0;
  reg [15:0] code[0:255], fetched;
  reg [7:0] entry;
  wire fetch_valid;
  wire [7:0] fetch_address;
  wire busy, word_valid, word_is_literal, word_is_nibble, word_even, selected;
  reg listening = 1'b0;
  wire set_lead, set_low, set_tail, set_format, set_target, listen;
  wire [7:0] word_literal;
  wire [9:0] word_address, setting;

  // The sequencer's outputs. Each entry has one hexadecimal digit for its kind, and three for its
  // value.
  reg [16*16-1:0] log = 0;
  integer at = 0, ticks = 0, ticks_at_word, ticks_at_end;

  sequencer dut (.*);

  always @(posedge clk) begin
    {word_ready, fetch_ready} <= {chance(40), chance(60)};
    {has_fetched, fetched} <= {fetch_valid && fetch_ready, code[fetch_address]};
    slot_tick <= cycles % 6 == 0;
    if (slot_tick) ticks <= ticks + 1;
    if (word_valid && word_ready) begin
      ticks_at_word <= ticks;
      if (word_is_literal) log <= {log, 4'hC, 3'd0, word_even, word_literal};
      else log <= {log, word_is_nibble ? 4'hA : 4'hB, 2'd0, word_address};
    end
    if (set_lead || set_low || set_tail || set_format)
      log <= {log, set_format, set_tail, set_low, set_lead, 2'd0, setting};
    if (set_target || listen) log <= {log, listen ? 4'hE : 4'hD, 2'd0, setting};
    if (listen) listening <= 1'b1;
  end

  task put(input [3:0] operation, input [11:0] argument);
    begin
      code[at] = {operation, argument};
      at = at + 1;
    end
  endtask

  task begin_run(input [7:0] from);
    begin
      {start, entry, log} <= {1'b1, from, 256'd0};
      @(posedge clk) start <= 1'b0;
      @(posedge clk) check(busy, "busy after start");
    end
  endtask

  task run(input [7:0] from);
    begin
      begin_run(from);
      while (busy) @(posedge clk);
    end
  endtask

  initial begin
    reset;
    put(`IK_OP_LITERAL, 1 << `IK_LITERAL_EVEN | 12'hAA);
    put(`IK_OP_POINT, 12'h200);
    put(`IK_OP_BYTES, 1);
    put(`IK_OP_LOOP, 2);
    put(`IK_OP_NIBBLES, 1);
    put(`IK_OP_LITERAL, 0);
    put(`IK_OP_NEXT, 0);
    put(`IK_OP_END, 0);
    repeat (2) begin
      run(0);
      check(log === 256'hC1AA_B200_B202_A204_A205_C000_A206_A207_C000_A208_A209_C000, "the words");
    end
    end_test("sends literals, bytes, nibbles and loops");

    put(`IK_OP_LEAD, 11);
    put(`IK_OP_LOW, 12);
    put(`IK_OP_TAIL, 1);
    put(`IK_OP_FORMAT, 12'h03F);
    put(`IK_OP_SELECT, 1);
    put(`IK_OP_END, 0);
    sending <= 1'b1;
    begin_run(8);
    repeat (50) @(posedge clk);
    check(log === 0 && selected === 1'b0 && busy, "nothing changes while bits are on their way");
    sending <= 1'b0;
    while (busy) @(posedge clk);
    check(log === 256'h100B_200C_4001_803F && selected, "the settings");
    end_test("changes settings only between words");

    put(`IK_OP_PAUSE, 1 << `IK_PAUSE_LONG | 2);
    put(`IK_OP_PAUSE, 100);
    put(`IK_OP_END, 0);
    ticks_at_end = ticks;
    run(14);
    check(ticks - ticks_at_end >= 128 && ticks - ticks_at_end < 140,
          "a long pause counts 64 slots");
    ticks_at_end = ticks;
    begin_run(0);
    while (log === 0) @(posedge clk);
    check(ticks_at_word - ticks_at_end >= 100 && ticks_at_word - ticks_at_end < 106,
          "the last pause");
    while (busy) @(posedge clk);
    end_test("ends before its last pause, which holds the next program back");

    put(`IK_OP_TARGET, 12'h105);
    put(`IK_OP_LISTEN, 157);
    put(`IK_OP_LITERAL, 8'h43);
    put(`IK_OP_END, 0);
    begin_run(17);
    repeat (200) @(posedge clk);
    check(log === 256'hD105_E09D && busy, "no word while a key may answer");
    listening <= 1'b0;
    while (busy) @(posedge clk);
    check(log === 256'hD105_E09D_C043, "the word after the reply");
    end_test("waits for the listener");

    at = 253;
    put(`IK_OP_NEXT, 0);
    put(`IK_OP_LITERAL, 1);
    put(`IK_OP_LITERAL, 2);
    run(253);
    check(log === 256'hC001, "the last word acts as END");
    end_test("ends a program that has no END");
    finished = 1'b1;
  end
endmodule
