// A circuit board of 4 by 4 keys that plugs into an iCEBreaker. The layout, the parts list, the
// schematic and the simulation are all made from this netlist: see docs/board.md.

`default_nettype none

module panel #(
    parameter [0:0] IS_NKK = 0  // 1 for NKK keys, 0 for E3 keys.
);

  wire gnd, v3v3, v5;

  // Signals on the FPGA's side of the translators, named as in constraints/icebreaker.pcf.
  wire [15:0] key_data;
  wire key_clock, key_select_n, key_direction, switch_load_n, switch_clock, switch_data;
  wire read_jumper_n, clock_jumper_n;

  // Signals on the keys' side.
  wire [15:0] data, contact;
  wire [3:0] clock, select_n;  // One for each column of keys.

  pmod_header pmod_1a (.pins({v3v3, gnd, key_data[7:4], v3v3, gnd, key_data[3:0]}));
  pmod_header pmod_1b (.pins({v3v3, gnd, key_data[15:12], v3v3, gnd, key_data[11:8]}));
  pmod_header pmod_2 (
      .pins({
        v3v3, gnd, clock_jumper_n, read_jumper_n, switch_data, switch_clock,
        v3v3, gnd, switch_load_n, key_direction, key_select_n, key_clock
      })
  );

  supply supply (.gnd(gnd), .v3v3(v3v3), .v5(v5));

  // These pull-ups keep the inputs from floating while the cable to PMOD 2 is unplugged.
  resistor #(.OHMS(10000)) clock_pull (.a(v3v3), .b(key_clock));
  resistor #(.OHMS(10000)) load_pull (.a(v3v3), .b(switch_load_n));
  resistor #(.OHMS(10000)) shift_pull (.a(v3v3), .b(switch_clock));

  generate
    if (IS_NKK) begin : nkk
      resistor #(.OHMS(10000)) pull (.a(v3v3), .b(key_select_n));
      data_lines data_lines (
          .gnd(gnd), .v3v3(v3v3), .v5(v5), .to_keys(v3v3), .key_data(key_data), .data(data));
      column_lines #(.HAS_SELECT(1)) columns (
          .gnd(gnd), .v3v3(v3v3), .v5(v5), .released(gnd),
          .key_clock(key_clock), .key_select_n(key_select_n), .clock(clock), .select_n(select_n));
    end else begin : e3
      wire released;
      resistor #(.OHMS(10000)) pull (.a(v3v3), .b(key_direction));
      resistor #(.OHMS(1000)) read_jumper (.a(gnd), .b(read_jumper_n));
      data_lines data_lines (
          .gnd(gnd), .v3v3(v3v3), .v5(v5), .to_keys(key_direction), .key_data(key_data), .data(data));
      column_lines #(.HAS_SELECT(0)) columns (
          .gnd(gnd), .v3v3(v3v3), .v5(v5), .released(released),
          .key_clock(key_clock), .key_select_n(gnd), .clock(clock), .select_n());
      reply_clock reply (
          .gnd(gnd), .v3v3(v3v3), .v5(v5), .key_direction(key_direction), .released(released),
          .clock(clock), .key_clock(key_clock));
    end
  endgenerate

  switch_chain switches (
      .gnd(gnd), .v3v3(v3v3), .contact(contact),
      .load_n(switch_load_n), .clock(switch_clock), .out(switch_data));

  genvar n;
  generate
    for (n = 0; n < 16; n = n + 1) begin : keys
      key_cell #(.IS_NKK(IS_NKK), .PLACE(n)) at (
          .gnd(gnd), .v5(v5), .clock(clock[n%4]), .select_n(select_n[n%4]),
          .data(data[n]), .contact(contact[n]));
    end

    for (n = 0; n < 6; n = n + 1) begin : holes
      mounting_hole hole ();
    end
  endgenerate

  test_point gnd_point (.probed(gnd));
  test_point v3v3_point (.probed(v3v3));
  test_point v5_point (.probed(v5));
  test_point clock_point (.probed(clock[3]));
  test_point data_point (.probed(data[3]));
  test_point probe_gnd_point (.probed(gnd));
  test_point switch_point (.probed(switch_data));

endmodule

`default_nettype wire
