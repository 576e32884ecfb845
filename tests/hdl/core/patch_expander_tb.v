// Feeds the expander random bytes. command_decoder_tb tests it with well-formed patches.
module patch_expander_tb;
  `include "bench.vh"

  reg start = 1'b0, in_valid = 1'b0, out_ready = 1'b0;
  reg [3:0] first_quarters;
  reg [7:0] in_data;
  wire in_ready, addressing, passing, done;
  wire [7:0] address;
  integer taken = 0, ended = 0, round, last_address;

  patch_expander dut (.finished(done), .*);

  always @(posedge clk)
    if (!rst) begin
      {in_valid, out_ready} <= {chance(80), chance(80)};
      in_data <= chance(40) ? 0 : below(256);
      taken <= start ? 0 : taken + (in_valid && in_ready);
      ended <= ended + done;
      if (start) last_address <= -1;
      if (addressing && out_ready) begin
        check(last_address < 0 || address > last_address, "addresses only rise");
        last_address <= address;
      end
    end

  initial begin
    reset;
    for (round = 0; round < 200; round = round + 1) begin
      {start, first_quarters} <= {1'b1, 4'd1 + round[3:0] % 4'd15};
      @(posedge clk) start <= 1'b0;
      while (ended == round) @(posedge clk);
      check(taken <= 4 + 32 + 256 && !in_ready, "it takes no more than the longest patch");
    end
    end_test("ends after any bytes, empty masks too");
    finished = 1'b1;
  end
endmodule
