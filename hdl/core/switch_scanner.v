// Reads the keys' contacts through a chain of 74HC165s, which samples them all at the same instant.
// A closed contact connects its input to ground. A bit takes 16 clocks, which gives 3 MHz. That is
// well within the chip's range at 3.3 V, and slow enough for long cables.

`default_nettype none

module switch_scanner #(
    // At most 256.
    parameter SWITCHES = 16
) (
    input wire clk,
    input wire rst,

    input wire start,  // At most once in 16 * (SWITCHES + 2) clocks.

    output wire switch_load_n,
    output reg  switch_clock = 1'b0,
    input  wire switch_data,          // Asynchronous.

    output reg       sample,  // High for one clock. The next two are valid then, and 7 clocks more.
    output reg [7:0] number,
    output reg       closed
);

  localparam [31:0] LAST = SWITCHES - 1;

  reg [3:0] phase;
  reg loading, shifting, bit_ends, is_last;
  reg load = 1'b0;
  wire level;

  assign switch_load_n = !load;

  synchroniser crossing (
      .clk(clk),
      .in (switch_data),
      .out(level)
  );

  always @(posedge clk) begin
    phase <= start ? 4'd0 : phase + 1'b1;
    bit_ends <= phase == 4'd14 && !start;
    is_last <= number == LAST[7:0];

    if (start) {loading, number} <= {1'b1, 8'd0};
    else if (bit_ends && loading) {loading, shifting} <= 2'b01;
    else if (bit_ends && shifting) {shifting, number} <= {!is_last, number + 1'b1};

    // The clock rises in mid-bit, just after the sample.
    load <= loading;
    switch_clock <= shifting && phase[3];
    sample <= shifting && phase == 4'd7;
    if (phase == 4'd7) closed <= !level;

    if (rst) {loading, shifting, load, switch_clock, phase} <= 8'd0;
  end

endmodule

`default_nettype wire
