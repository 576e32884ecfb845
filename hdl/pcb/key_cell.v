// One key, with the parts next to its terminals. The series resistors damp ringing at its inputs.
// On an E3 key, they also limit the current if the key replies while the board drives the lines.

`default_nettype none

module key_cell #(
    parameter [0:0] IS_NKK = 0,
    parameter PLACE = 0
) (
    inout wire gnd,
    inout wire v5,

    inout wire clock,
    inout wire select_n,
    inout wire data,
    inout wire contact
);

  wire own_clock, own_data;

  resistor #(.OHMS(330)) clock_resistor (.a(clock), .b(own_clock));
  resistor #(.OHMS(1000)) data_resistor (.a(data), .b(own_data));
  capacitor_100n bypass (.a(v5), .b(gnd));

  generate
    if (IS_NKK) begin : nkk
      nkk_key #(.PLACE(PLACE)) key (
          .gnd(gnd), .vcc(v5), .clock(own_clock), .data(own_data), .select_n(select_n),
          .contact(contact), .common(gnd));
    end else begin : e3
      resistor #(.OHMS(10000)) data_pull (.a(v5), .b(data));
      e3_key #(.PLACE(PLACE)) key (
          .gnd(gnd), .vcc(v5), .clock(own_clock), .data(own_data), .contact(contact), .common(gnd));
    end
  endgenerate

endmodule

`default_nettype wire
