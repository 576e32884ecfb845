module slot_timer_tb;
  `include "bench.vh"

  reg set_lead = 1'b0, set_low = 1'b0, set_tail = 1'b0;
  reg [9:0] length;
  wire tick, clock_low;
  integer lead, low, tail, run = 0;

  slot_timer dut (.*);

  task measure(input integer want_lead, input integer want_low, input integer want_tail);
    begin
      while (!tick) @(posedge clk);
      @(posedge clk);
      for (lead = 0; !clock_low; lead = lead + 1) @(posedge clk);
      for (low = 0; clock_low; low = low + 1) @(posedge clk);
      for (tail = 1; !tick; tail = tail + 1) @(posedge clk);
      check(lead == want_lead && low == want_low && tail == want_tail, "the parts' lengths");
    end
  endtask

  task retune(input integer new_lead, input integer new_low, input integer new_tail);
    begin
      repeat (below(20)) @(posedge clk);
      {set_lead, length} <= {1'b1, new_lead[9:0]};
      @(posedge clk) {set_lead, set_low, length} <= {2'b01, new_low[9:0]};
      @(posedge clk) {set_low, set_tail, length} <= {2'b01, new_tail[9:0]};
      @(posedge clk) set_tail <= 1'b0;
      @(posedge clk) measure(new_lead, new_low, new_tail);
    end
  endtask

  // A low phase is always of a length that was asked for.
  always @(posedge clk)
    if (clock_low === 1'b1) run <= run + 1;
    else if (run > 0) begin
      check(run == 12 || run == 3 || run == 6 || run == 1023, "no clipped low phase");
      run <= 0;
    end

  initial begin
    reset;
    measure(6, 12, 6);
    end_test("runs at 2 MHz from reset");
    repeat (10) begin
      retune(2, 3, 1);
      retune(3, 6, 3);
      retune(1023, 1023, 1023);
      retune(1, 12, 2);
    end
    end_test("takes new lengths without a glitch");
    finished = 1'b1;
  end
endmodule
