module lane_ram_case #(parameter LANES = 16, LANE_BITS = 4);
  `include "bench.vh"

  reg [2:0] address;
  reg [LANES-1:0] write_lanes;
  reg [63:0] write_data, model[0:7];
  wire [63:0] read_data;
  integer n, bit_number;

  lane_ram #(LANES, LANE_BITS, 3) dut (.*);

  initial begin
    for (n = 0; n < 500; n = n + 1) begin
      address <= n < 8 ? n : below(8);
      write_lanes <= n < 8 ? -1 : $random(seed);
      write_data <= {$random(seed), $random(seed)};
      @(posedge clk) write_lanes <= 0;
      for (bit_number = 0; bit_number < 64; bit_number = bit_number + 1)
      if (write_lanes[bit_number/LANE_BITS]) model[address][bit_number] = write_data[bit_number];
      repeat (2) @(posedge clk);
      check(read_data === model[address], "the word");
    end
    verdict("writes only the chosen lanes");
    finished = 1'b1;
  end
endmodule

module lane_ram_tb;
  lane_ram_case #(16, 4) nibbles ();
  lane_ram_case #(8, 8) bytes ();
endmodule
