module staged_queue_case #(parameter ADDRESS_BITS = 4, SLACK = 3, ACCEPT = 50);
  `include "bench.vh"

  localparam WORDS = 1 << ADDRESS_BITS;

  reg write = 1'b0, keep = 1'b0, drop = 1'b0, out_ready = 1'b0, good;
  reg [8:0] write_data;
  wire has_room, out_valid, is_empty;
  wire [8:0] out_data;
  integer accept = ACCEPT, kept = 0, staged = 0, read = 0, late_writes = 0, length;

  staged_queue #(9, ADDRESS_BITS, SLACK) dut (.*);

  always @(posedge clk)
    if (!rst) begin
      out_ready <= chance(accept);
      check(is_empty === (read == kept), "it is empty when all that was kept has been read");
      if (out_valid) check(out_data === read % 509 && read < kept, "only kept words, in order");
      if (out_valid && out_ready) read <= read + 1;
      if (write) staged <= staged + 1;
      if (keep) kept <= kept + staged;
      if (keep || drop) staged <= 0;
      late_writes <= has_room ? 0 : late_writes + write;
    end

  // The writer uses all of its slack.
  task offer;
    begin
      write = has_room || late_writes < SLACK;
      write_data = good ? (kept + staged) % 509 : 511;
      @(negedge clk) write = 1'b0;
    end
  endtask

  task decide;
    begin
      {keep, drop} = {good, !good};
      @(negedge clk) {keep, drop} = 2'b00;
    end
  endtask

  initial begin
    reset;
    @(negedge clk);
    while (kept < 1500) begin
      good   = chance(70);
      length = below(WORDS / 2 + 1);
      while (staged < length) offer;
      decide;
    end
    while (read < kept) @(negedge clk);
    end_test("passes on what is kept, and nothing that is dropped");

    accept = 0;
    repeat (2) begin
      good = 1'b0;
      repeat (4) @(negedge clk);
      repeat (2 * WORDS) offer;
      check(staged == WORDS && !has_room && !out_valid, "it fills exactly, and shows nothing");
      decide;
    end
    good = 1'b1;
    repeat (4) @(negedge clk);
    repeat (2 * WORDS) offer;
    decide;
    accept = 100;
    repeat (WORDS + 3) @(negedge clk);
    check(read == kept && has_room, "a word comes out in every clock");
    end_test("holds its full size, whether that is then kept or dropped");
    finished = 1'b1;
  end
endmodule

module staged_queue_tb;
  staged_queue_case #(4, 3, 100) fast_reader ();
  staged_queue_case #(4, 0, 20) no_slack ();
  staged_queue_case #(5, 7, 20) slow_reader ();
  staged_queue_case #(9, 3, 40) full_size ();
endmodule
