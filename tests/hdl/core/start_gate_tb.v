module start_gate_tb;
  `include "bench.vh"

  reg set_opened = 1'b0, wants = 1'b0;
  reg [7:0] new_opened;
  wire ready, arrive;
  integer arrived = 0, opened = 0;

  assign arrive = wants && ready;

  start_gate dut (.*);

  always @(posedge clk)
    if (!rst) begin
      if (arrive) arrived <= arrived + 1;
      check(!ready || arrived <= opened, "no gate is passed before it is opened");
    end

  initial begin
    reset;
    wants <= 1'b1;
    repeat (300) begin
      opened = opened + below(4);
      repeat (1 + below(2)) begin
        {set_opened, new_opened} <= {1'b1, opened[7:0]};
        @(posedge clk) {set_opened, new_opened} <= {1'b0, 8'hxx};
      end
      repeat (14) @(posedge clk);
      check(arrived == opened + 1 && !ready, "it waits at the first closed gate");
    end
    end_test("passes just the gates that are open, however often it is told");
    finished = 1'b1;
  end
endmodule
