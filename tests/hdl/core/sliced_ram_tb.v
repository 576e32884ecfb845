module sliced_ram_case #(parameter DATA_LINES = 16, SLICE_BITS = 4);
  `include "bench.vh"

  reg [2:0] address;
  reg [DATA_LINES-1:0] write_lines;
  reg [63:0] write_data, model[0:7];
  wire [63:0] read_data;
  integer n, bit_number;

  sliced_ram #(DATA_LINES, SLICE_BITS, 3) dut (.*);

  initial begin
    for (n = 0; n < 500; n = n + 1) begin
      address <= n < 8 ? n : below(8);
      write_lines <= n < 8 ? -1 : $random(seed);
      write_data <= {$random(seed), $random(seed)};
      @(posedge clk) write_lines <= 0;
      for (bit_number = 0; bit_number < 64; bit_number = bit_number + 1)
      if (write_lines[bit_number/SLICE_BITS]) model[address][bit_number] = write_data[bit_number];
      repeat (2) @(posedge clk);
      check(read_data === model[address], "the word");
    end
    end_test("writes only the chosen slices");
    finished = 1'b1;
  end
endmodule

module sliced_ram_tb;
  sliced_ram_case #(16, 4) nibbles ();
  sliced_ram_case #(8, 8) bytes ();
endmodule
