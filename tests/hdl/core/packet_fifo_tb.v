// Tests the FIFO with one lane. stream_intake_tb tests it with two.
module packet_fifo_case #(parameter BYTES = 64, ACCEPT = 50);
  `include "bench.vh"

  reg write = 1'b0, keep = 1'b0, drop = 1'b0, out_ready = 1'b0, good, was_full = 1'b0;
  reg [7:0] write_data;
  wire [1:0] fulls;
  wire full = fulls[0];
  wire out_valid;
  wire [7:0] out_data;
  wire [15:0] received, consumed;
  integer kept = 0, read = 0, length, n;

  packet_fifo #(BYTES) dut (.write({1'b0, write}), .write_data({8'd0, write_data}),
                            .keep({1'b0, keep}),
                            .drop({1'b0, drop}), .skip(2'b00), .skip_to(32'd0), .rewind(1'b0),
                            .full(fulls),
                            .position(), .*);

  always @(posedge clk) begin
    out_ready <= chance(ACCEPT);
    if (full === 1'b1) was_full <= 1'b1;
    if (!rst && out_valid && out_ready) begin
      check(out_data === read % 251 && read < kept, "only kept bytes, in order");
      read <= read + 1;
    end
  end

  initial begin
    reset;
    repeat (300) begin
      good   = chance(70);
      length = 1 + below(BYTES / 2);
      for (n = 0; n < length; n = n + 1) begin
        while (full) @(posedge clk) write <= 1'b0;
        write <= 1'b1;
        write_data <= good ? (kept + n) % 251 : 255;
        @(posedge clk) write <= 1'b0;
      end
      {keep, drop} <= {good, !good};
      if (good) kept = kept + length;
      @(posedge clk) {keep, drop} <= 2'b00;
    end
    repeat (30 * BYTES) @(posedge clk);
    check(read == kept && received === kept && consumed === kept, "all has come through");
    check(was_full || ACCEPT > 20, "a slow reader fills it");
    end_test("passes on what is kept, and nothing that is dropped");
    finished = 1'b1;
  end
endmodule

module packet_fifo_tb;
  packet_fifo_case #(32, 100) fast_reader ();
  packet_fifo_case #(64, 10) slow_reader ();
  packet_fifo_case #(256, 60) larger ();
endmodule
