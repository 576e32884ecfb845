// Returns the clock of an E3 key to the FPGA while the key sends its ID. The columns' clock drivers
// are then off, and pull-ups hold the columns high, so the AND of the four columns is the clock of
// the one key that replies. The key's series resistor makes that clock's edges slow, so the AND
// gate has Schmitt inputs, which do not turn a slow edge into several.

`default_nettype none

module reply_clock (
    inout wire gnd,
    inout wire v3v3,
    inout wire v5,

    input  wire       key_direction,
    output wire       released,
    inout  wire [3:0] clock,
    inout  wire       key_clock
);

  wire heard, returned;

  inverter turner (.gnd(gnd), .vcc(v3v3), .in(key_direction), .out(released));
  capacitor_100n turner_bypass (.a(v3v3), .b(gnd));

  schmitt_and listener (.gnd(gnd), .vcc(v5), .in(clock), .spare_in(gnd), .out(heard));
  capacitor_100n listener_bypass (.a(v5), .b(gnd));

  gated_buffer returner (.gnd(gnd), .vcc(v3v3), .in(heard), .enable_n(key_direction), .out(returned));
  capacitor_100n returner_bypass (.a(v3v3), .b(gnd));
  resistor #(.OHMS(100)) damper (.a(returned), .b(key_clock));

  genvar n;
  generate
    for (n = 0; n < 4; n = n + 1) begin : column
      resistor #(.OHMS(10000)) pull (.a(v5), .b(clock[n]));
    end
  endgenerate

endmodule

`default_nettype wire
