module direct_pins_tb;
  `include "bench.vh"

  reg pin_shift = 1'b0, pin_latch = 1'b0, pin_clock = 1'b1, pin_select = 1'b0, pin_release = 1'b0;
  reg [7:0] pin_data = 8'd0;
  wire [7:0] key_data, pin_reply_data;
  wire key_clock, key_select_n, key_direction, pin_reply_clock;

  assign {key_clock, key_data} = key_direction ? 9'bz : 9'h13C;

  direct_pins #(8) dut (.*);

  initial begin
    #1 check(&{key_data, key_clock, key_select_n}, "high before the first clock");
    {pin_shift, pin_latch, pin_clock, pin_select} <= 4'b1101;
    repeat (4) @(posedge clk) check(&{key_data, key_clock, key_select_n}, "high during reset");
    end_test("idles high from configuration on");

    {rst, pin_shift, pin_latch, pin_data} <= {3'b010, 8'hA5};
    @(posedge clk) {pin_shift, pin_data} <= 9'd0;
    repeat (3) @(posedge clk);
    check({key_data, key_clock, key_select_n} === {8'hFF, 2'b00}, "data waits for the latch");
    pin_latch <= 1'b1;
    repeat (2) @(posedge clk);
    check(key_data === 8'hA5, "data follows the latch");
    end_test("changes data only on the latch");

    pin_release <= 1'b1;
    repeat (6) @(posedge clk);
    check({pin_reply_clock, pin_reply_data} === 9'h13C, "the keys' levels come in");
    pin_release <= 1'b0;
    repeat (6) @(posedge clk);
    check({key_direction, key_clock, key_data} === 10'h2A5, "and ours go out again");
    end_test("turns round for a reply");
    finished = 1'b1;
  end
endmodule
