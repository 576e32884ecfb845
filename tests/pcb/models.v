// The parts of hdl/pcb/parts.v in simulation, with the longest delays of their datasheets. A chip
// without its supply, or with an input that floats, drives X.

`timescale 1ns / 1ps
`default_nettype none

// A key of sim/keys, through bridge.c. Its series resistors and its own capacitance make its inputs
// late, by as much as scripts/pcb/edges.py finds.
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

// It lets go of both sides while either supply is off.
module translator (
    input wire vcc_a, vcc_b, gnd, a_to_b, enable_n,
    inout wire [8:1] a, b
);
  wire is_on = vcc_a === 1'b1 && vcc_b === 1'b1 && !gnd && !enable_n;
  bufif1 #(6, 6, 10) forwards[8:1] (b, a, is_on && a_to_b);
  bufif1 #(6, 6, 10) backwards[8:1] (a, b, is_on && !a_to_b);
endmodule

// With its figures for 2 V, which 3.3 V betters.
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

// Its enable pin is high if it floats.
module buck_regulator (
    input  wire in, enable, gnd, boost, feedback,
    output wire switched
);
  assign switched = in === 1'b1 && enable !== 1'b0 && gnd === 1'b0;
endmodule

// Strengths stand for resistances: a pull gives way to a series resistor, and that to a driver.
// Two drivers would both have their way across a series resistor, so it looks out for that.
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
