module line_turnaround_tb;
  `include "bench.vh"

  reg pin_release = 1'b0;
  wire pads_off, reversed;
  reg [1:0] pads_were_off = 2'b00, was_reversed = 2'b00;
  integer turns = 0;

  line_turnaround dut (.*);

  always @(posedge clk) begin
    if (chance(20)) pin_release <= !pin_release;
    pads_were_off <= {pads_were_off, pads_off};
    was_reversed <= {was_reversed, reversed};
    if (reversed) check(pads_off && &pads_were_off, "the FPGA let go two clocks before");
    if (!pads_off) check(was_reversed === 2'b00, "the translators let go two clocks before");
    if (reversed && !was_reversed[0]) turns <= turns + 1;
  end

  initial begin
    reset;
    repeat (5000) @(posedge clk);
    check(turns > 100, "it does turn round");
    end_test("breaks before it makes, however short the release");
    finished = 1'b1;
  end
endmodule
