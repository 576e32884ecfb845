module frame_store_case #(parameter DATA_LINES = 16, ROWS = 1, SLICE_BITS = 4);
  `include "bench.vh"

  reg swap = 1'b0, stream_read = 1'b0, edit_valid = 1'b0, edit_write, edit_front, front = 1'b0;
  reg [3:0] stream_row, edit_row;
  reg [8:0] stream_address, edit_address;
  reg [DATA_LINES-1:0] edit_lines;
  reg [63:0] edit_word, value, model[0:32767];
  wire [63:0] word;
  wire edit_ready, word_for_edit;

  // The reads under way. Each has a valid bit, a bit for an edit's read, and the expected word.
  reg [65:0] due_1 = 0, due_2 = 0, due_3 = 0;
  integer n, known_reads = 0;

  frame_store #(DATA_LINES, ROWS, SLICE_BITS) dut (.*);

  function [14:0] model_index(input buffer, input [3:0] row, input [9:0] address);
    model_index = {buffer, row, address[9:1], address[0] && SLICE_BITS == 4};
  endfunction

  // Gives only a few addresses, at both ends of the memory, so that most reads find a written word.
  function [9:0] some_address(input integer choice);
    some_address = choice < 8 ? choice : 496 + choice;
  endfunction

  always @(posedge clk) begin
    {due_3, due_2, due_1} <= {due_2, due_1, 66'd0};
    value = {$random(seed), $random(seed)};
    edit_word <= value;
    if (stream_read) begin
      check(edit_ready === 1'b0, "the stream goes first");
      due_1 <= {2'b10, model[model_index(front, stream_row, stream_address)]};
    end else if (edit_valid && !edit_write) begin
      due_1 <= {2'b11, model[model_index(front ^ !edit_front, edit_row, edit_address)]};
    end else if (edit_valid) begin
      for (n = 0; n < 64; n = n + 1)
      if (edit_lines[n/SLICE_BITS])
        model[model_index(!front, edit_row, edit_address)][n] = value[n];
    end
    if (swap) front <= !front;

    if (due_3[65]) check(word === due_3[63:0], "the word, three clocks later");
    if (!rst) check(word_for_edit === due_3[64], "whose word it is");
    if (due_3[65] && ^word !== 1'bx) known_reads = known_reads + 1;
  end

  initial begin
    reset;
    repeat (100) begin
      repeat (100 * (1 + ROWS / 4)) begin
        {stream_read, edit_valid, edit_write, edit_front} <= $random(seed);
        stream_row <= below(ROWS);
        edit_row <= below(ROWS);
        stream_address <= some_address(below(16));
        edit_address <= some_address(below(16));
        edit_lines <= $random(seed);
        @(posedge clk);
      end
      {stream_read, edit_valid, swap} <= 3'b001;
      @(posedge clk) swap <= 1'b0;
    end
    check(known_reads > 2000, "most reads were of written words");
    end_test("streams the front buffers while the back ones are written");
    finished = 1'b1;
  end
endmodule

module frame_store_tb;
  frame_store_case #(16, 1, 4) direct ();
  frame_store_case #(16, 16, 4) chained ();
  frame_store_case #(8, 1, 8) whole_bytes ();
endmodule
