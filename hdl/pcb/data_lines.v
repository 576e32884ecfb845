// Translates the 16 data lines between 3.3 V and 5 V.

`default_nettype none

module data_lines (
    inout wire gnd,
    inout wire v3v3,
    inout wire v5,

    input wire        to_keys,
    inout wire [15:0] key_data,
    inout wire [15:0] data
);

  genvar n;
  generate
    for (n = 0; n < 2; n = n + 1) begin : half
      translator chip (
          .gnd(gnd), .vcc_a(v3v3), .vcc_b(v5), .a_to_b(to_keys), .enable_n(gnd),
          .a(key_data[8*n+:8]), .b(data[8*n+:8]));
      capacitor_100n a_bypass (.a(v3v3), .b(gnd));
      capacitor_100n b_bypass (.a(v5), .b(gnd));
    end
  endgenerate

endmodule

`default_nettype wire
