module switch_scanner_case #(parameter SWITCHES = 16);
  `include "bench.vh"

  reg start = 1'b0;
  reg [255:0] contacts, chain;
  wire switch_load_n, switch_clock, sample, closed;
  wire [7:0] number;
  wire #190 switch_data = chain[0];
  integer seen;

  switch_scanner #(SWITCHES) dut (.*);

  always @(posedge switch_clock or negedge switch_load_n)
    chain <= switch_load_n ? {1'b1, chain[255:1]} : ~contacts;

  always @(posedge clk)
    if (sample && !rst) begin
      check(number === seen[7:0] && closed === contacts[seen], "each contact in turn");
      seen <= seen + 1;
    end

  initial begin
    reset;
    repeat (3) begin
      repeat (8) contacts = {contacts, $random(seed)};
      {start, seen} <= {1'b1, 32'd0};
      @(posedge clk) start <= 1'b0;
      repeat (16 * (SWITCHES + 2) + below(16)) @(posedge clk);
      check(seen == SWITCHES, "all of them, once");
    end
    end_test("reads a slow chain");
    finished = 1'b1;
  end
endmodule

module switch_scanner_tb;
  switch_scanner_case #(16) direct ();
  switch_scanner_case #(24) three_ports ();
  switch_scanner_case #(256) wall ();
endmodule
