// Divides time into slots, each of which carries one bit to the keys. Data changes as a slot
// begins. The key clock is then high for `lead` clocks, low for `low` clocks, and high again for
// `tail` clocks.
//
// The timer never stops, and a new length takes effect when that part of a slot next begins. A key
// clock that runs continuously thus has no glitch when the host changes its rate.

`default_nettype none

module slot_timer (
    input wire clk,
    input wire rst,

    // `length` is valid with each of these three.
    input wire       set_lead,
    input wire       set_low,
    input wire       set_tail,
    input wire [9:0] length,    // In clocks, from 1. A slot needs at least 6.

    output wire tick,      // The slot's last clock.
    output reg  clock_low
);

  // Lengths are stored minus two, so that the counter's sign bit marks the end of each part.
  localparam [10:0] BIAS = 11'd2;

  // Until a host connects, the key clock is 2 MHz (from 48 MHz), which suits ScreenKeys on every
  // board.
  localparam [10:0] BOOT_HALF_HIGH = 11'd6, BOOT_LOW = 11'd12;

  reg [10:0] lead, low, tail, count;
  reg in_lead, in_tail;

  wire [10:0] biased = {1'b0, length} - BIAS;
  wire part_ends = count[10];

  assign tick = in_tail && part_ends;

  always @(posedge clk) begin
    if (set_lead) lead <= biased;
    if (set_low) low <= biased;
    if (set_tail) tail <= biased;

    if (part_ends) begin
      {in_lead, clock_low, in_tail} <= {in_tail, in_lead, clock_low};
      count <= in_lead ? low : in_tail ? lead : tail;
    end else begin
      count <= count - 1'b1;
    end

    if (rst) begin
      lead <= BOOT_HALF_HIGH - BIAS;
      low <= BOOT_LOW - BIAS;
      tail <= BOOT_HALF_HIGH - BIAS;
      {in_lead, clock_low, in_tail} <= 3'b100;
      count[10] <= 1'b1;
    end
  end

endmodule

`default_nettype wire
