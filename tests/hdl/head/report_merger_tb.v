module report_merger_case #(parameter SOURCES = 17);
  `include "bench.vh"

  reg [SOURCES-1:0] in_valid = 0, in_ends = 0, speaks = 0;
  reg [8*SOURCES-1:0] in_data;
  reg out_ready = 1'b0;
  wire [SOURCES-1:0] in_ready;
  wire out_valid;
  wire [7:0] out_data;
  integer sent[0:SOURCES-1], received[0:SOURCES-1];
  integer offer = 100, accept = 100, speaker = -1, last_speaker = -1, total = 0, source, n, was;
  reg in_turns = 1'b0;

  report_merger #(SOURCES) dut (.*);

  // A byte holds its source and its position. Reports have one, two and five bytes.
  function ends(input integer position);
    ends = 8'b1000_0101 >> position % 8;
  endfunction

  always @(posedge clk)
    if (!rst) begin
      for (source = 0; source < SOURCES; source = source + 1)
      if (!in_valid[source] || in_ready[source]) begin
        sent[source] = sent[source] + in_valid[source];
        in_valid[source] <= (speaks[source] || sent[source] % 8 != 0) && chance(offer);
        in_data[8*source+:8] <= 8 * source + sent[source] % 8;
        in_ends[source] <= ends(sent[source]);
      end

      out_ready <= chance(accept);
      if (out_valid && out_ready) begin
        if (speaker >= 0) check(out_data / 8 === speaker, "a report is not interrupted");
        else if (in_turns) check(out_data / 8 === (last_speaker + 1) % SOURCES, "they take turns");
        last_speaker = out_data / 8;
        check(out_data % 8 === received[last_speaker] % 8, "a source's bytes are in order");
        speaker = ends(out_data) ? -1 : last_speaker;
        received[last_speaker] = received[last_speaker] + 1;
        total = total + 1;
      end
    end

  task drain;
    begin
      {speaks, in_turns} = 0;
      {offer, accept} = {32'd100, 32'd100};
      repeat (30 * SOURCES + 50) @(negedge clk);
      for (n = 0; n < SOURCES; n = n + 1)
      check(received[n] == sent[n] && sent[n] > 0 && !in_valid[n], "all has come through");
    end
  endtask

  initial begin
    for (n = 0; n < SOURCES; n = n + 1) {sent[n], received[n]} = 0;
    reset;
    speaks = ~0;
    repeat (20) @(negedge clk);
    {in_turns, was} = {1'b1, total};
    repeat (600) @(negedge clk);
    check(total - was == 300, "a byte in every second clock");
    drain;
    end_test("gives turns to sources that never stop");

    repeat (20) begin
      speaks = $random(seed);
      offer  = 10 + below(90);
      accept = chance(20) ? 0 : below(100);
      repeat (100) @(negedge clk);
    end
    drain;
    end_test("keeps reports whole when sources and the reader stall");
    finished = 1'b1;
  end
endmodule

module report_merger_tb;
  report_merger_case #(17) head ();
  report_merger_case #(2) pair ();
endmodule
