// Samples the 16 keys' contacts at the same instant, with two 74HC165 shift registers on 3.3 V. Key
// 0 is shifted out first.

`default_nettype none

module switch_chain (
    inout wire gnd,
    inout wire v3v3,

    inout wire [15:0] contact,
    input wire        load_n,
    input wire        clock,
    inout wire        out
);

  wire shifted, carried;

  resistor #(.OHMS(100)) damper (.a(shifted), .b(out));

  shift_register first (
      .gnd(gnd), .vcc(v3v3), .load_n(load_n), .clock(clock), .inhibit(gnd),
      .in(contact[7:0]), .serial_in(carried), .serial_out(shifted));
  capacitor_100n first_bypass (.a(v3v3), .b(gnd));

  shift_register second (
      .gnd(gnd), .vcc(v3v3), .load_n(load_n), .clock(clock), .inhibit(gnd),
      .in(contact[15:8]), .serial_in(v3v3), .serial_out(carried));
  capacitor_100n second_bypass (.a(v3v3), .b(gnd));

  genvar n;
  generate
    for (n = 0; n < 16; n = n + 1) begin : key
      resistor #(.OHMS(10000)) pull (.a(v3v3), .b(contact[n]));
    end
  endgenerate

endmodule

`default_nettype wire
