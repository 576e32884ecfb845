`include "protocol.vh"

// The core clock's period is 20.
module reply_listener_case #(parameter HALF_BIT = 120, CHANGE_ON_FALLING = 0);
  `include "bench.vh"

  reg restart = 1'b0, start = 1'b0, reply_clock = 1'b1, reply_data = 1'b1, record_ready = 1'b0;
  wire slow_tick = cycles % 64 == 0;
  wire busy, releasing, record_valid;
  wire [31:0] record;
  reg [31:0] heard;
  integer n, bytes, ends, began;

  reply_listener dut (.restart(restart || rst), .timeout(10'd40), .*);

  always @(posedge clk) begin
    record_ready <= record_valid && !record_ready;
    if (record_valid && record_ready && record[31:28] == `IK_RECORD_REPLY_END) ends <= ends + 1;
    if (record_valid && record_ready && record[31:28] == `IK_RECORD_REPLY) begin
      check(CHANGE_ON_FALLING || record[15:8] === record[7:0], "both edges agree");
      {heard, bytes} <= {heard, record[7:0], bytes + 32'd1};
    end
  end

  task listen;
    begin
      {start, bytes, ends, began} <= {1'b1, 64'd0, cycles};
      @(posedge clk) start <= 1'b0;
      repeat (2) @(posedge clk);
    end
  endtask

  task say(input [7:0] value);
    for (n = 7; n >= 0; n = n - 1) begin
      if (!CHANGE_ON_FALLING) reply_data = value[n];
      #HALF_BIT{reply_clock, reply_data} = {1'b0, value[n]};
      #HALF_BIT reply_clock = 1'b1;
    end
  endtask

  task await_end;
    while (busy) @(posedge clk);
  endtask

  initial begin
    reset;
    listen;
    repeat (2000) @(posedge clk);
    #7 say("S");
    say(8'hA5);
    repeat (500) @(posedge clk);
    #3 say(8'h0D);
    check(releasing, "released until the key is done");
    await_end;
    check(heard[23:0] === 24'h53A50D && bytes == 3 && ends == 1, "three bytes and an end");
    end_test("hears a late reply with a pause in it");

    listen;
    await_end;
    check(bytes == 0 && ends == 1, "just the end");
    check(cycles - began >= 40 * 64 && cycles - began < 42 * 64, "after its time-out");
    end_test("gives up on silence");

    listen;
    restart <= 1'b1;
    @(posedge clk) restart <= 1'b0;
    say(8'h55);
    check(releasing, "the key may finish");
    await_end;
    check(bytes == 0 && ends == 0, "no record");
    end_test("keeps an old reply from a new host");

    if (HALF_BIT < 200) begin
      listen;
      repeat (513) say(8'h00);
      check(!busy && bytes == 32 && ends == 1, "32 bytes are kept");
      end_test("gives up on a key that never stops");
    end
    finished = 1'b1;
  end
endmodule

module reply_listener_tb;
  reply_listener_case #(120, 0) fast_falling ();
  reply_listener_case #(120, 1) fast_rising ();
  reply_listener_case #(3001, 1) slow_rising ();
endmodule
