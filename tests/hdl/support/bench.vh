// Gives a bench its clock, reset, watchdog and TAP output. Include it inside the module. To test
// several sets of parameters, a bench instantiates that module once for each, and each instance
// sets its own `finished`.

reg clk = 1'b0, rst = 1'b1, finished = 1'b0;
integer mistakes = 0, cycles = 0, seed = 1;

initial while (!finished) #10 clk = !clk;

always @(posedge clk) begin
  cycles <= cycles + 1;
  if (cycles == 1000000) begin
    $display("not ok - %m: still running after a million clocks");
    $finish;
  end
end

// X and Z count as false.
task check(input condition, input [8*72-1:0] what);
  if (condition !== 1'b1) begin
    if (mistakes < 5) $display("# %m: not true in clock %0d: %0s", cycles, what);
    mistakes = mistakes + 1;
  end
endtask

// Ends a test, which has passed if every check since the previous test held.
task end_test(input [8*72-1:0] name);
  begin
    $display("%0s - %m: %0s", mistakes == 0 ? "ok" : "not ok", name);
    mistakes = 0;
  end
endtask

task reset;
  begin
    rst <= 1'b1;
    repeat (8) @(posedge clk);
    rst <= 1'b0;
    @(posedge clk);
  end
endtask

function integer below(input integer limit);
  below = {$random(seed)} % limit;
endfunction

function chance(input integer percent);
  chance = below(100) < percent;
endfunction

function [31:0] crc_step(input [31:0] crc, input [7:0] value);
  integer n;
  begin
    crc_step = crc;
    for (n = 0; n < 8; n = n + 1)
    crc_step = (crc_step >> 1) ^ (crc_step[0] ^ value[n] ? 32'hEDB88320 : 32'd0);
  end
endfunction
