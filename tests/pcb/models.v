// Simulation models of the parts in hdl/pcb/parts.v, with the longest delays in their datasheets. A
// logic chip drives X if it has no supply, or if an input floats.

`timescale 1ns / 1ps
`default_nettype none

// Connects a key model of sim/keys to the circuit, through bridge.c. The key's series resistors and
// its own capacitance delay its signals. The delays here are those that scripts/pcb/edges.py finds.
module any_key #(
    parameter PLACE = 0,
    parameter DATA_LAG = 0
) (
    inout wire clock, data, contact,
    input wire select_n, vcc, gnd, common
);
  reg is_replying = 1'b0, clock_out, data_out, closed = 1'b0;
  wire [2:0] delayed_in;

  assign #9 delayed_in[0] = vcc && !gnd ? clock : 1'bx;
  assign #DATA_LAG delayed_in[1] = data;
  assign #9 delayed_in[2] = select_n;
  assign #9 clock = is_replying ? clock_out : 1'bz;
  assign #DATA_LAG data = is_replying ? data_out : 1'bz;
  assign contact = closed ? common : 1'bz;

  initial $attach_key(PLACE, delayed_in, is_replying, clock_out, data_out, closed);
endmodule

module e3_key #(parameter PLACE = 0) (
    inout wire clock, data, contact,
    input wire vcc, gnd, common
);
  any_key #(PLACE, 39) key (clock, data, contact, 1'b1, vcc, gnd, common);
endmodule

module nkk_key #(parameter PLACE = 0) (
    inout wire clock, data, contact,
    input wire select_n, vcc, gnd, common
);
  any_key #(PLACE, 27) key (clock, data, contact, select_n, vcc, gnd, common);
endmodule

// Both sides are high-impedance while either supply is off.
module translator (
    input wire vcc_a, vcc_b, gnd, a_to_b, enable_n,
    inout wire [8:1] a, b
);
  wire is_on = vcc_a === 1'b1 && vcc_b === 1'b1 && !gnd && !enable_n;
  bufif1 #(6, 6, 10) forwards[8:1] (b, a, is_on && a_to_b);
  bufif1 #(6, 6, 10) backwards[8:1] (a, b, is_on && !a_to_b);
endmodule

// The delay is the datasheet's for a 2 V supply. The chip is faster at 3.3 V.
module shift_register (
    input  wire [7:0] in,
    input  wire vcc, gnd, load_n, clock, inhibit, serial_in,
    output wire serial_out
);
  reg [7:0] stored;
  wire shift = clock || inhibit;
  always @* if (!load_n) stored = in;
  always @(posedge shift) if (load_n) stored = {serial_in, stored[7:1]};
  buf #190 (serial_out, vcc && !gnd ? stored[0] : 1'bx);
endmodule

module schmitt_and (
    input  wire [3:0] in,
    input  wire spare_in, vcc, gnd,
    output wire out
);
  assign #16 out = vcc && !gnd && spare_in !== 1'bz ? &in : 1'bx;
endmodule

module gated_buffer (
    input  wire in, enable_n, vcc, gnd,
    output wire out
);
  bufif0 #6 (out, vcc && !gnd ? in : 1'bx, enable_n);
endmodule

module inverter (
    input  wire in, vcc, gnd,
    output wire out
);
  assign #5 out = vcc && !gnd ? !in : 1'bx;
endmodule

// The enable pin reads as high if it floats.
module buck_regulator (
    input  wire in, enable, gnd, boost, feedback,
    output wire switched
);
  assign switched = in === 1'b1 && enable !== 1'b0 && gnd === 1'b0;
endmodule

// Verilog's drive strengths stand for resistances: a driver overrides a series resistor, which
// overrides a pull-up or pull-down. Drivers on both ends of a series resistor would each keep their
// own level, and produce no X, so the model reports that conflict itself.
module resistor #(parameter OHMS = 0) (inout wire a, b);
  generate
    if (OHMS >= 10000) begin : pull
      assign (weak1, weak0) b = a;
    end else begin : series
      rtran (a, b);
      wire #1 differs = a !== b;
      always @(posedge differs) $fault($sformatf("%m is driven from both ends"));
    end
  endgenerate
endmodule

module inductor (inout wire a, b);
  assign b = a;
endmodule

module fuse (inout wire a, b);
  assign b = a;
endmodule

module diode (inout wire anode, cathode);
  assign cathode = anode === 1'b1 ? 1'b1 : 1'bz;
endmodule

module pmod_header (inout wire [12:1] pins);
endmodule

module barrel_jack (inout wire centre, sleeve);
endmodule

module precise_resistor #(parameter OHMS = 0) (inout wire a, b);
endmodule

module capacitor_100p (inout wire a, b);
endmodule

module capacitor_100n (inout wire a, b);
endmodule

module capacitor_10u (inout wire a, b);
endmodule

module capacitor_22u (inout wire a, b);
endmodule

module test_point (input wire probed);
endmodule

module mounting_hole ();
endmodule

`default_nettype wire
