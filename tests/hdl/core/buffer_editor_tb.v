`include "protocol.vh"

module buffer_editor_case #(parameter DATA_LINES = 16, ROWS = 1, SLICE_BITS = 4);
  `include "bench.vh"
  `include "steps.vh"

  localparam KEYS = DATA_LINES * ROWS, FIRST = 250, LAST = 255;

  reg swap = 1'b0, stream_read = 1'b0, read_ready = 1'b0;
  wire edit_valid, edit_ready, edit_write, edit_front, word_for_edit, read_valid;
  wire [3:0] edit_row;
  wire [9:0] edit_address;
  wire [DATA_LINES-1:0] edit_lines;
  wire [63:0] edit_word, word;
  wire [7:0] read_data;

  reg [7:0] front[0:KEYS-1][FIRST:LAST], back[0:KEYS-1][FIRST:LAST], value;
  reg [15:0] lines;
  integer key, at, row, from_row;

  buffer_editor #(DATA_LINES, SLICE_BITS) dut (.*);
  frame_store #(DATA_LINES, ROWS, SLICE_BITS) store (.stream_row(4'd0), .stream_address(9'd0),
                                               .edit_address(edit_address[8:0]), .*);

  always @(posedge clk) {stream_read, read_ready} <= {chance(60), chance(50)};

  task choose_some_lines;
    begin
      row   = below(ROWS);
      lines = $random(seed);
      command(`IK_COMMAND_KEY, row * DATA_LINES);
      command(`IK_COMMAND_DATA_LINES, lines[7:0]);
      command(`IK_COMMAND_DATA_LINES, 1 << `IK_DATA_LINES_UPPER | lines[15:8]);
    end
  endtask

  task write_all_keys;
    begin
      command(`IK_COMMAND_KEY, 0);
      for (key = 0; key < KEYS; key = key + 1)
      for (at = FIRST; at <= LAST; at = at + 1) begin
        back[key][at] = below(256);
        command(`IK_COMMAND_DATA, back[key][at]);
      end
    end
  endtask

  task swap_and_compare;
    begin
      command(`IK_COMMAND_KEY, 0);
      swap <= 1'b1;
      @(posedge clk) swap <= 1'b0;
      for (key = 0; key < KEYS; key = key + 1) begin
        command(`IK_COMMAND_KEY, key);
        for (at = FIRST; at <= LAST; at = at + 1) begin
          {front[key][at], back[key][at]} = {back[key][at], front[key][at]};
          command(`IK_COMMAND_READ, 0);
          while (!(read_valid && read_ready)) @(posedge clk);
          check(read_data === front[key][at], "the byte read back");
        end
      end
    end
  endtask

  task copy(input from_back);
    begin
      choose_some_lines;
      from_row = below(ROWS);
      command(`IK_COMMAND_COPY, from_back << `IK_COPY_FROM_BACK | from_row);
      for (key = 0; key < DATA_LINES; key = key + 1)
      for (at = FIRST; at <= LAST && lines[key]; at = at + 1)
      back[row*DATA_LINES+key][at] = from_back ? back[from_row*DATA_LINES+key][at] :
          front[from_row*DATA_LINES+key][at];
    end
  endtask

  initial begin
    reset;
    choose_window(FIRST, LAST);
    repeat (2) begin
      write_all_keys;
      swap_and_compare;
    end
    end_test("runs data on from key to key, and reads it back");

    choose_some_lines;
    for (at = FIRST; at <= LAST; at = at + 1) begin
      value = below(256);
      command(`IK_COMMAND_DATA, value);
      for (key = 0; key < DATA_LINES; key = key + 1)
        if (lines[key]) back[row*DATA_LINES+key][at] = value;
    end
    swap_and_compare;
    end_test("writes several keys at once, and no others");

    repeat (3) begin
      copy(1'b0);
      copy(1'b1);
      swap_and_compare;
    end
    end_test("copies the chosen keys from either buffer of any row");
    finished = 1'b1;
  end
endmodule

module buffer_editor_tb;
  buffer_editor_case #(16, 1, 4) direct ();
  buffer_editor_case #(16, 4, 4) chained ();
  buffer_editor_case #(8, 2, 8) whole_bytes ();
endmodule
