`include "protocol.vh"

module key_port_case #(parameter DATA_LINES = 16, SLICE_BITS = 4, FIRST = 0);
  `include "bench.vh"
  `include "steps.vh"

  reg restart = 1'b0, clock_jumper = 1'b0;
  reg [8:0] step_address = 9'd0;
  wire started, busy, pin_shift, pin_latch, pin_clock, pin_select;
  wire reply_valid, pin_release;
  wire [31:0] reply_record;
  wire [1:0] pin_pace;
  wire port_ready, editor_ready, edit_valid, edit_ready, edit_write, edit_front, word_for_edit;
  wire [3:0] edit_row;
  wire [9:0] edit_address;
  wire [DATA_LINES-1:0] edit_lines;
  wire [63:0] edit_word, word;
  wire [DATA_LINES-1:0] pin_data;

  reg [DATA_LINES-1:0] staged, latched;
  reg [31:0] heard[0:DATA_LINES-1];
  reg clock_before = 1'b1;
  integer data_line, frame, key, n, edges = 0;

  assign ready = port_ready && editor_ready;

  buffer_editor #(DATA_LINES, SLICE_BITS) editor (.rst(restart || rst), .ready(editor_ready),
      .read_valid(), .read_ready(1'b1), .read_data(), .*);
  key_port #(DATA_LINES, 1, SLICE_BITS) dut (.restart(restart || rst), .ready(port_ready),
      .slow_tick(1'b0),
      .refresh_tick(1'b0),
      .reply_ready(1'b1), .pin_reply_clock(1'b1), .pin_reply_data({DATA_LINES{1'b1}}), .*);

  function [31:0] picture(input integer frame_number, input integer key_number);
    picture = (frame_number * DATA_LINES + key_number + 1) * 32'h9E3779B9;
  endfunction

  always @(posedge clk) begin
    if (pin_shift) staged <= pin_data;
    if (pin_latch) latched <= staged;
    clock_before <= pin_clock;
    if (!rst && clock_before && !pin_clock) begin
      edges = edges + 1;
      for (data_line = 0; data_line < DATA_LINES; data_line = data_line + 1) begin
        heard[data_line] = {heard[data_line], latched[data_line]};
        if (edges % 32 == 0 && !clock_jumper)
          check(heard[data_line] === picture(edges / 32 - 1, data_line),
                "a whole picture, and its own");
      end
    end
  end

  task put(input [3:0] operation, input [11:0] argument);
    begin
      command(`IK_COMMAND_CODE, argument[7:0]);
      step_address <= step_address + 1'b1;
      command(`IK_COMMAND_CODE, {operation, argument[11:8]});
      step_address <= step_address + 1'b1;
    end
  endtask

  task upload(input integer number);
    begin
      command(`IK_COMMAND_KEY, 0);
      for (key = 0; key < DATA_LINES; key = key + 1)
      for (n = 3; n >= 0; n = n - 1) command(`IK_COMMAND_DATA, picture(number, key) >> 8 * n & 255);
    end
  endtask

  initial begin
    clock_jumper <= 1'b1;
    reset;
    repeat (240) @(posedge clk);
    check(edges >= 9 && &heard[0][7:0], "the clock runs, and data is high");
    clock_jumper <= 1'b0;
    reset;
    edges = 0;
    repeat (240) @(posedge clk);
    check(edges == 0, "the clock rests");
    end_test("follows the clock jumper until it is told otherwise");

    put(`IK_OP_POINT, 2 * FIRST);
    put(`IK_OP_BYTES, 3);
    put(`IK_OP_END, 0);
    choose_window(FIRST, FIRST + 3);
    for (frame = 0; frame < 6; frame = frame + 1) begin
      upload(frame);
      check(busy === (frame > 0 && FIRST == 0), "only pictures are written during a transfer");
      command(`IK_COMMAND_RUN, 1 << `IK_RUN_SWAP);
    end
    command(`IK_COMMAND_RUN, 1 << `IK_RUN_ONLY_WAIT);
    command(`IK_COMMAND_KEY, 0);
    check(edges == 6 * 32 && !busy, "six transfers");
    end_test("swaps only between transfers");

    upload(6);
    command(`IK_COMMAND_RUN, 1 << `IK_RUN_SWAP);
    if (FIRST == 0) upload(7);
    command(`IK_COMMAND_RUN, 1 << `IK_RUN_SWAP);
    restart <= 1'b1;
    @(posedge clk) restart <= 1'b0;
    repeat (2000) @(posedge clk);
    check(edges == 7 * 32, "the transfer under way ends, and the next never begins");
    end_test("drops only the waiting commit on a restart");
    finished = 1'b1;
  end
endmodule

module key_port_tb;
  key_port_case #(16, 4) nibbles ();
  key_port_case #(8, 8) whole_bytes ();
  key_port_case #(16, 4, 256) extra_nibbles ();
  key_port_case #(8, 8, 256) extra_whole_bytes ();
endmodule
