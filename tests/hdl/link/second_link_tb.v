// The core clock's half period is 10.
module second_link_tb;
  `include "bench.vh"

  localparam ALIGNING_BYTES = 12;

  reg second_clock = 1'b0, second_data = 1'b0;
  wire rx_valid;
  wire [7:0] rx_data;
  reg [8*16-1:0] received, sent;
  integer n, slip;

  second_link #(ALIGNING_BYTES) dut (.*);

  always @(posedge clk) if (rx_valid === 1'b1) received <= {received, rx_data};

  task shift(input [7:0] value, input integer bits);
    for (n = 7; n > 7 - bits; n = n - 1) begin
      second_data = value[n];
      #16 second_clock = 1'b1;
      #16 second_clock = 1'b0;
    end
  endtask

  task send(input [7:0] value);
    begin
      if (chance(20)) #(below(500));
      shift(value, 8);
      sent = {sent, value};
    end
  endtask

  initial begin
    reset;
    for (slip = 0; slip < 16; slip = slip + 1) begin
      shift(8'hFF, slip % 8);
      repeat (ALIGNING_BYTES + slip / 8 * 5) shift(8'h00, 8);
      send(8'hA5);
      send(8'h80);
      repeat (ALIGNING_BYTES - 2) send(8'h00);
      send(8'h01);
      repeat (3) send(below(256));
      repeat (8) @(posedge clk);
      check(received === sent, "the bytes after the zeros");
    end
    end_test("finds its bytes after any slip, and keeps them through fewer zeros");
    finished = 1'b1;
  end
endmodule
