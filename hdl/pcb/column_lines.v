// Drives the keys' clock line, and the select line of NKK keys, with one translator channel for
// each column of four keys. With one channel for all 16 keys, the clock's edges could take longer
// than the 15 ns that the SB6432 allows.

`default_nettype none

module column_lines #(
    parameter [0:0] HAS_SELECT = 0
) (
    inout wire gnd,
    inout wire v3v3,
    inout wire v5,

    input wire       released,  // High while a key may reply: the outputs are then off.
    inout wire       key_clock,
    inout wire       key_select_n,
    inout wire [3:0] clock,
    inout wire [3:0] select_n
);

  wire [7:0] driven;

  translator chip (
      .gnd(gnd), .vcc_a(v3v3), .vcc_b(v5), .a_to_b(v3v3), .enable_n(released),
      .a({key_select_n, key_select_n, key_select_n, key_select_n,
          key_clock, key_clock, key_clock, key_clock}),
      .b(driven));
  capacitor_100n a_bypass (.a(v3v3), .b(gnd));
  capacitor_100n b_bypass (.a(v5), .b(gnd));

  genvar n;
  generate
    for (n = 0; n < 4; n = n + 1) begin : column
      resistor #(.OHMS(22)) clock_damper (.a(driven[n]), .b(clock[n]));
      if (HAS_SELECT) begin : nkk
        resistor #(.OHMS(100)) select_damper (.a(driven[4+n]), .b(select_n[n]));
      end
    end
  endgenerate

endmodule

`default_nettype wire
