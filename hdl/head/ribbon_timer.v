// Times the bytes of all ribbons. A bit takes two clocks at full speed, and otherwise four. One
// byte time in 256 carries no clock, and a pulse of the select line instead. That pulse restarts
// the tiles' count of bits, so a glitch on a ribbon's clock does harm for only a short time.

`default_nettype none

module ribbon_timer (
    input wire clk,
    input wire rst,

    input wire full_speed,  // Takes effect with the next byte.

    // These three are high for one clock. `begins` comes with the `falls` that starts a byte time.
    output reg begins,
    output reg falls,
    output reg rises,
    output wire is_last_bit,  // Valid two clocks after `rises`.

    output reg is_gap,   // Valid with `begins`: this byte time is the one without a clock.
    output reg deselect  // High for the middle half of that byte time.
);

  reg [4:0] phase;  // Counts quarters of a bit.
  reg [7:0] bytes;
  reg [2:0] was_last_rise;
  reg is_fast;

  wire [5:0] next_phase = {1'b0, phase} + (is_fast ? 6'd2 : 6'd1);

  assign is_last_bit = was_last_rise[2];

  always @(posedge clk) begin
    phase <= next_phase[4:0];
    if (next_phase[5]) {bytes, is_fast} <= {bytes + 1'b1, full_speed};

    begins <= phase == 5'd0;
    falls <= phase[1:0] == 2'd0;
    rises <= phase[1:0] == 2'd2;
    was_last_rise <= {was_last_rise[1:0], phase == 5'd30};
    is_gap <= bytes == 8'd0;
    deselect <= bytes == 8'd0 && phase[4] != phase[3];

    if (rst) {phase, bytes, is_fast} <= 14'd0;
  end

endmodule

`default_nettype wire
