module program_store_case #(parameter DATA_LINES = 16, ROWS = 1, SLICE_BITS = 4);
  `include "bench.vh"

  reg code_write = 1'b0, streaming = 1'b0, edit_valid = 1'b0, plane_read = 1'b0, fetch_valid = 1'b0;
  reg [8:0] code_address;
  reg [7:0] code_data, fetch_address;
  reg [3:0] edit_row, plane_row;
  reg [2:0] edit_address;
  reg [4:0] plane_address;
  reg [DATA_LINES-1:0] edit_lines;
  reg [SLICE_BITS-1:0] edit_bits;
  wire edit_done, fetch_ready, word_for_fetch;
  wire [15:0] word;

  reg [15:0] code[0:223];
  reg [31:0] extras[0:ROWS-1][0:DATA_LINES-1];
  integer n, data_line;

  program_store #(DATA_LINES, ROWS, SLICE_BITS) dut (.*);

  task edit(input integer row, input integer slice, input [DATA_LINES-1:0] lines);
    begin
      {edit_valid, edit_row, edit_lines} <= {1'b1, row[3:0], lines};
      edit_address <= slice * SLICE_BITS / 4;
      @(posedge clk) edit_bits <= $random(seed);
      while (!edit_done) @(posedge clk);
      edit_valid <= 1'b0;
      for (data_line = 0; data_line < DATA_LINES; data_line = data_line + 1)
      if (lines[data_line]) extras[row][data_line][slice*SLICE_BITS+:SLICE_BITS] = edit_bits;
    end
  endtask

  initial begin
    reset;
    for (n = 0; n < 2 * 224; n = n + 1) begin
      {code_write, code_address} <= {1'b1, n[8:0]};
      code_data <= $random(seed);
      @(posedge clk) code[n/2][8*(n%2)+:8] = code_data;
    end
    code_write <= 1'b0;
    for (n = 0; n < ROWS * 32 / SLICE_BITS; n = n + 1) edit(n % ROWS, n / ROWS, -1);
    repeat (100) edit(below(ROWS), below(32 / SLICE_BITS), $random(seed));
    repeat (3) @(posedge clk);

    repeat (1000) begin
      {plane_read, fetch_valid, plane_address} <= {chance(50), 1'b1, 5'd0} | below(32);
      plane_row <= below(ROWS);
      fetch_address <= below(224);
      @(posedge clk) check(fetch_ready === !plane_read, "the stream goes first");
      {plane_read, fetch_valid} <= 2'b00;
      repeat (3) @(posedge clk);
      if (word_for_fetch) check(word === code[fetch_address], "an instruction");
      for (data_line = 0; data_line < DATA_LINES && !word_for_fetch; data_line = data_line + 1)
      check(word[data_line] === extras[plane_row][data_line][plane_address], "a key's bit");
    end
    end_test("keeps programs and each key's extra bytes apart");

    {streaming, edit_valid} <= 2'b11;
    repeat (50) @(posedge clk) check(!edit_done && dut.write_mask == 0, "no write");
    end_test("writes no extra byte during a transfer");
    finished = 1'b1;
  end
endmodule

module program_store_tb;
  program_store_case #(16, 1, 4) direct ();
  program_store_case #(16, 16, 4) chained ();
  program_store_case #(8, 1, 8) whole_bytes ();
endmodule
