// Counts microseconds since reset, for the timestamps in reports. It also makes the core's slow
// ticks, each of which is high for one clock.

`default_nettype none

module microsecond_clock #(
    // A whole number, at least 3.
    parameter CLOCK_MHZ = 48
) (
    input wire clk,
    input wire rst,

    output reg [31:0] now,
    output reg        tick_64_us,
    output reg        tick_128_us,
    output reg        tick_8192_us
);

  localparam BITS = $clog2(CLOCK_MHZ);
  localparam [BITS:0] RELOAD = CLOCK_MHZ - 2;

  reg [BITS:0] divider;
  reg carry;  // Computed ahead, because a 32-bit carry chain is too slow for the UP5K.

  wire tick = divider[BITS];

  always @(posedge clk) begin
    divider <= tick ? RELOAD : divider - 1'b1;
    carry   <= &now[15:0];
    tick_64_us <= tick && &now[5:0];
    tick_128_us <= tick && &now[6:0];
    tick_8192_us <= tick_128_us && now[12:7] == 0;
    if (tick) now[15:0] <= now[15:0] + 1'b1;
    if (tick && carry) now[31:16] <= now[31:16] + 1'b1;

    if (rst) {divider, now} <= {RELOAD, 32'd0};
  end

endmodule

`default_nettype wire
