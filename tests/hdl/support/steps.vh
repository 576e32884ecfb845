// Gives steps to the module under test, as the command decoder does. The bench connects `ready`.

reg step_valid = 1'b0;
reg [15:0] step_is;
reg [11:0] step_argument;
wire ready;
wire step = step_valid && ready;

task command(input [3:0] operation, input [11:0] argument);
  begin
    {step_valid, step_is, step_argument} <= {1'b1, 16'd1 << operation, argument};
    @(posedge clk);
    while (!ready) @(posedge clk);
    step_valid <= 1'b0;
  end
endtask

task choose_window(input [8:0] first, input [8:0] last);
  begin
    command(`IK_COMMAND_FIRST, first);
    command(`IK_COMMAND_LAST, last);
  end
endtask
