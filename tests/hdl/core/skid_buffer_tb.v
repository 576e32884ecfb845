module skid_buffer_case #(parameter WIDTH = 8, OFFER = 50, ACCEPT = 50);
  `include "bench.vh"

  reg in_valid = 1'b0, out_ready = 1'b0;
  reg [WIDTH-1:0] in_data, expected;
  wire in_ready, out_valid;
  wire [WIDTH-1:0] out_data;
  integer moved = 0;

  skid_buffer #(WIDTH) dut (.*);

  always @(posedge clk) begin
    if (!in_valid || in_ready) in_valid <= chance(OFFER);
    if (in_valid && in_ready) in_data <= in_data + 1'b1;
    out_ready <= chance(ACCEPT);
    if (!rst && out_valid && out_ready) begin
      check(out_data === expected, "words in order");
      expected <= expected + 1'b1;
      moved <= moved + 1;
    end
    if (rst) {in_data, expected} <= 0;
  end

  initial begin
    repeat (2) begin
      reset;
      repeat (1000) @(posedge clk);
    end
    check(moved >= (OFFER == 100 && ACCEPT == 100 ? 1995 : 200), "words keep moving");
    end_test("loses and repeats nothing, and empties on a reset");
    finished = 1'b1;
  end
endmodule

module skid_buffer_tb;
  skid_buffer_case #(8, 100, 100) full_rate ();
  skid_buffer_case #(3, 90, 20) slow_reader ();
  skid_buffer_case #(28, 30, 70) slow_writer ();
endmodule
