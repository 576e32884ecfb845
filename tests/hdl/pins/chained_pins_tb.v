module chained_pins_tb;
  `include "bench.vh"

  reg read_jumper = 1'b1, pin_shift = 1'b0, pin_latch = 1'b0, pin_clock = 1'b0;
  reg pin_select = 1'b1, pin_release = 1'b0;
  reg [15:0] pin_data;
  reg [63:0] chain, latched, sent;
  wire [15:0] chain_data;
  wire chain_shift, chain_latch, key_clock, key_control, pin_reply_clock;
  time data_changed = 0;

  chained_pins dut (.*);

  always @(chain_data) data_changed = $time;
  always @(posedge chain_latch) latched <= chain;
  always @(posedge chain_shift) begin
    check(($time - data_changed) % 20 == 10, "the shift clock rises in mid-bit");
    chain <= {chain, chain_data};
  end

  task slot;
    begin
      repeat (4) begin
        {pin_shift, pin_data} <= {1'b1, 16'd0} | below(65536);
        @(posedge clk) sent = {sent, pin_data};
      end
      {pin_shift, pin_latch} <= 2'b01;
      @(posedge clk) pin_latch <= 1'b0;
      @(posedge clk) check(latched === sent, "four rows are latched");
    end
  endtask

  initial begin
    reset;
    slot;
    check(key_control === 1'b1 && key_clock === 1'bz, "the keys are left alone at first");
    repeat (20) slot;
    check(key_control === 1'b0 && key_clock === 1'b0, "and then driven");
    verdict("shifts and latches, and waits for the chains to fill");

    pin_release <= 1'b1;
    slot;
    check(key_control === 1'b1 && key_clock === 1'bz, "released");
    read_jumper <= 1'b0;
    slot;
    check(key_control === 1'b0, "without the jumper, control is select");
    verdict("uses its control pin as the jumper says");
    finished = 1'b1;
  end
endmodule
