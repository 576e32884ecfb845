`include "protocol.vh"

module command_decoder_case #(parameter OFFER = 50, ACCEPT = 50);
  `include "bench.vh"

  reg in_valid = 1'b0, step_ready = 1'b0;
  reg [7:0] in_data;
  wire in_ready, step_valid;
  wire [15:0] step_is;
  wire [11:0] step_argument;

  // Each expected step holds a mask of the argument's bits that matter, the command and the
  // argument.
  reg [27:0] expected[0:65535];
  reg [7:0] data[0:65535];
  reg [3:0] operation;
  reg [11:0] argument;
  integer expected_count = 0, seen = 0, data_count = 0;

  command_decoder dut (.*);

  always @(posedge clk) begin
    step_ready <= chance(ACCEPT);
    if (!rst && step_valid && step_ready) begin
      check(step_is === 16'd1 << expected[seen][15:12], "the step's command");
      check(((step_argument ^ expected[seen][11:0]) & expected[seen][27:16]) === 0, "its argument");
      seen <= seen + 1;
    end
  end

  task send(input [7:0] value);
    begin
      while (!chance(OFFER)) @(posedge clk);
      {in_valid, in_data} <= {1'b1, value};
      @(posedge clk);
      while (!in_ready) @(posedge clk);
      in_valid <= 1'b0;
    end
  endtask

  task expect_step(input [3:0] command, input [11:0] value, input [11:0] mask);
    begin
      expected[expected_count] = {mask, command, value};
      expected_count = expected_count + 1;
      if (command == `IK_COMMAND_DATA) begin
        data[data_count] = value;
        data_count = data_count + 1;
      end
    end
  endtask

  task issue(input [3:0] command, input [11:0] value);
    reg [7:0] next;
    begin
      send(value[7:0]);
      send({command, value[11:8]});
      case (command)
        `IK_COMMAND_DATA, `IK_COMMAND_CODE, `IK_COMMAND_SAVE:
        repeat (value + 1) begin
          next = below(256);
          expect_step(command, next, 12'h0FF);
          send(next);
        end
        `IK_COMMAND_REPEAT:
        repeat (value + 1) expect_step(`IK_COMMAND_DATA, data[data_count-4], 12'h0FF);
        `IK_COMMAND_READ, `IK_COMMAND_RECALL: repeat (value + 1) expect_step(command, 0, 0);
        default: expect_step(command, value, 12'hFFF);
      endcase
    end
  endtask

  // Makes a patch's mask. Each bit is set with this chance, and at least one always is.
  function [7:0] random_mask(input integer parts, input integer percent);
    integer n;
    begin
      random_mask = 8'd1 << below(parts);
      for (n = 0; n < parts; n = n + 1) if (chance(percent)) random_mask[n] = 1'b1;
    end
  endfunction

  task patch(input [7:0] key, input integer percent);
    reg [7:0] quarters, chunks, bytes, next;
    integer address;
    begin
      quarters = random_mask(4, percent);
      expect_step(`IK_COMMAND_KEY, key, 12'h0FF);
      send(key);
      send({`IK_COMMAND_PATCH, quarters[3:0]});
      for (address = 0; address < 256; address = address + 1)
      if (quarters[address/64]) begin
        if (address % 64 == 0) chunks = random_mask(8, percent);
        if (address % 64 == 0) send(chunks);
        if (address % 8 == 0) bytes = chunks[address/8%8] ? random_mask(8, percent) : 8'd0;
        if (address % 8 == 0 && bytes != 0) send(bytes);
        if (bytes[address%8]) begin
          next = below(256);
          expect_step(`IK_COMMAND_FIRST, address, 12'hFFF);
          expect_step(`IK_COMMAND_DATA, next, 12'h0FF);
          send(next);
        end
      end
    end
  endtask

  task drain;
    while (seen < expected_count || step_valid) @(posedge clk);
  endtask

  initial begin
    reset;
    issue(`IK_COMMAND_DATA, 4095);
    issue(`IK_COMMAND_REPEAT, 4095);
    repeat (500) begin
      operation = below(16);
      argument = operation == `IK_COMMAND_KEY ? below(4096) : below(12);
      issue(operation, argument);
    end
    drain;
    end_test("expands every command into its steps");

    repeat (60) begin
      patch(below(256), 25 * below(5));
      if (chance(50)) issue(`IK_COMMAND_LAST, 12'h1FF);
    end
    drain;
    end_test("expands patches, from one byte to all");

    send(8'h10);
    send({`IK_COMMAND_DATA, 4'h0});
    reset;
    issue(`IK_COMMAND_RUN, 12'h123);
    drain;
    check(seen == expected_count, "no step too many");
    end_test("starts afresh after a reset in mid-command");
    finished = 1'b1;
  end
endmodule

module command_decoder_tb;
  command_decoder_case #(100, 100) full_rate ();
  command_decoder_case #(100, 30) slow_units ();
  command_decoder_case #(30, 80) slow_link ();
endmodule
