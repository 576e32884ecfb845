module chained_pins_case #(parameter PACE = 0);
  `include "bench.vh"

  localparam BEAT = 1 << PACE;
  reg read_jumper = 1'b1, pin_shift = 1'b0, pin_latch = 1'b0, pin_clock = 1'b0;
  reg pin_select = 1'b1, pin_release = 1'b0, shifting = 1'b0;
  reg [15:0] pin_data;
  reg [63:0] chain, latched, sent;
  wire [1:0] pin_pace = PACE;
  wire [15:0] chain_data;
  wire chain_shift, chain_latch, key_clock, key_control, pin_reply_clock;
  time data_changed = 0, shift_fell = 0, latch_rose = 0;

  chained_pins dut (.*);

  always @(chain_data) data_changed = $time;
  always @(negedge chain_shift) shift_fell = $time;
  always @(posedge chain_latch) {latched, latch_rose} <= {chain, $time};
  always @(negedge chain_latch)
    if (shifting) check($time - latch_rose == 20 * BEAT, "the latch lasts a beat");
  always @(posedge chain_shift)
    if (shifting) begin
      check($time - data_changed == 10 * BEAT, "the shift clock rises in mid-bit");
      check(shift_fell == data_changed, "and falls as the data changes");
      chain <= {chain, chain_data};
    end

  task latch;
    begin
      pin_latch <= 1'b1;
      @(posedge clk) pin_latch <= 1'b0;
      repeat (BEAT - 1) @(posedge clk);
    end
  endtask

  task slot;
    begin
      repeat (4) begin
        {pin_shift, pin_data} <= {1'b1, sent[15:0] ^ (16'd1 << below(16))};
        @(posedge clk) {pin_shift, sent} <= {1'b0, sent[47:0], pin_data};
        repeat (BEAT - 1) @(posedge clk);
        #1;
      end
      repeat (BEAT) @(posedge clk);
      check(chain_shift === 1'b1, "the shift clock rests high");
      latch;
      #1 check(latched === sent, "four rows are latched");
    end
  endtask

  initial begin
    sent = 64'd0;
    reset;
    latch;
    shifting = 1'b1;
    repeat (15) slot;
    check(key_control === 1'b1 && key_clock === 1'bz, "the keys are left alone at first");
    repeat (3) slot;
    check(key_control === 1'b0 && key_clock === 1'b0, "and then driven");
    end_test("shifts and latches, and waits for the chains to fill");

    pin_release <= 1'b1;
    slot;
    check(key_control === 1'b1 && key_clock === 1'bz, "released");
    read_jumper <= 1'b0;
    slot;
    check(key_control === 1'b0, "without the jumper, control is select");
    end_test("uses its control pin as the jumper says");
    finished = 1'b1;
  end
endmodule

module chained_pins_tb;
  chained_pins_case #(0) at_48_mhz ();
  chained_pins_case #(1) at_24_mhz ();
  chained_pins_case #(2) at_12_mhz ();
  chained_pins_case #(3) at_6_mhz ();
endmodule
