// Declares each kind of part on the circuit board. Attributes give what to order, the footprint,
// and the pad numbers of each port. A bus lists one pad for each bit, from its lowest bit up, and a
// single wire may have several pads. `opposite` puts a pin on the right in the schematic.
// A footprint with a colon in its name is from KiCad's libraries, and the others are drawn by
// scripts/pcb/footprints.py. The parts' simulation models are in tests/pcb/models.v.

`default_nettype none

(* prefix = "SW", value = "E3 key", footprint = "E3", maker = "E3", number = "SB6432 or SD3624" *)
module e3_key #(
    parameter PLACE = 0  // The key's number, counted in reading order.
) (
    (* pads = "3" *) inout wire clock,
    (* pads = "4" *) inout wire data,
    (* pads = "6" *) inout wire contact,
    (* pads = "2" *) input wire vcc,
    (* pads = "1" *) input wire gnd,
    (* pads = "5" *) input wire common
);
endmodule

(* prefix = "SW", value = "NKK key", footprint = "NKK", maker = "NKK", number = "IS15EBFP4RGB-09YN" *)
module nkk_key #(
    parameter PLACE = 0
) (
    (* pads = "7" *) input wire clock,
    (* pads = "6" *) input wire data,
    (* pads = "8" *) input wire select_n,
    (* pads = "2" *) inout wire contact,
    (* pads = "4" *) input wire vcc,
    (* pads = "3" *) input wire gnd,
    (* pads = "1" *) input wire common
);
endmodule

(* prefix = "U", value = "74LVC8T245", footprint = "Package_SO:TSSOP-24_4.4x7.8mm_P0.65mm" *)
(* maker = "Texas Instruments", number = "SN74LVC8T245PWR" *)
module translator (
    (* pads = "1" *) input wire vcc_a,
    (* pads = "3 4 5 6 7 8 9 10" *) inout wire [8:1] a,
    (* pads = "2" *) input wire a_to_b,
    (* pads = "22" *) input wire enable_n,
    (* pads = "23 24", opposite *) input wire vcc_b,
    (* pads = "21 20 19 18 17 16 15 14", opposite *) inout wire [8:1] b,
    (* pads = "11 12 13", opposite *) input wire gnd
);
endmodule

(* prefix = "U", value = "74HC165", footprint = "Package_SO:TSSOP-16_4.4x5mm_P0.65mm" *)
(* maker = "Texas Instruments", number = "SN74HC165PWR" *)
module shift_register (
    (* pads = "6 5 4 3 14 13 12 11" *) input wire [7:0] in,  // H to A. H is shifted out first.
    (* pads = "16", opposite *) input wire vcc,
    (* pads = "1", opposite *) input wire load_n,
    (* pads = "2", opposite *) input wire clock,
    (* pads = "15", opposite *) input wire inhibit,
    (* pads = "10", opposite *) input wire serial_in,
    (* pads = "9", opposite *) output wire serial_out,
    (* pads = "8", opposite *) input wire gnd
);
endmodule

(* prefix = "U", value = "74HCS21", footprint = "Package_SO:TSSOP-14_4.4x5mm_P0.65mm" *)
(* maker = "Texas Instruments", number = "SN74HCS21PWR" *)
module schmitt_and (
    (* pads = "9 10 12 13" *) input wire [3:0] in,
    (* pads = "1 2 4 5" *) input wire spare_in,
    (* pads = "14", opposite *) input wire vcc,
    (* pads = "8", opposite *) output wire out,
    (* pads = "7", opposite *) input wire gnd
);
endmodule

(* prefix = "U", value = "74LVC1G125", footprint = "Package_TO_SOT_SMD:SOT-353_SC-70-5" *)
(* maker = "Texas Instruments", number = "SN74LVC1G125DCKR" *)
module gated_buffer (
    (* pads = "2" *) input wire in,  // Tolerates 5 V.
    (* pads = "1" *) input wire enable_n,
    (* pads = "5", opposite *) input wire vcc,
    (* pads = "4", opposite *) output wire out,
    (* pads = "3", opposite *) input wire gnd
);
endmodule

(* prefix = "U", value = "74LVC1G04", footprint = "Package_TO_SOT_SMD:SOT-353_SC-70-5" *)
(* maker = "Texas Instruments", number = "SN74LVC1G04DCKR" *)
module inverter (
    (* pads = "2" *) input wire in,
    (* pads = "5", opposite *) input wire vcc,
    (* pads = "4", opposite *) output wire out,
    (* pads = "3", opposite *) input wire gnd
);
endmodule

(* prefix = "U", value = "AP63201", footprint = "Package_TO_SOT_SMD:TSOT-23-6" *)
(* maker = "Diodes", number = "AP63201WU-7" *)
module buck_regulator (
    (* pads = "3" *) input wire in,
    (* pads = "2" *) input wire enable,
    (* pads = "4" *) input wire gnd,
    (* pads = "6", opposite *) input wire boost,
    (* pads = "5", opposite *) output wire switched,
    (* pads = "1", opposite *) input wire feedback
);
endmodule

(* prefix = "J", value = "PMOD", footprint = "PMOD", maker = "Wurth", number = "61301221021" *)
module pmod_header (
    (* pads = "1 2 3 4 5 6 7 8 9 10 11 12" *) inout wire [12:1] pins
);
endmodule

(* prefix = "J", value = "12 V", footprint = "Connector_BarrelJack:BarrelJack_CUI_PJ-102AH_Horizontal" *)
(* maker = "Same Sky", number = "PJ-102AH" *)
module barrel_jack (
    (* pads = "1", opposite *) inout wire centre,
    (* pads = "2 3", opposite *) inout wire sleeve
);
endmodule

// For a pull-up or pull-down, connect the supply rail to `a`, as the simulation model expects. The
// {} in the part number is replaced by the resistance, as in 330R or 30K1.
(* prefix = "R", footprint = "Resistor_SMD:R_0603_1608Metric", maker = "Yageo", number = "RC0603FR-07{}L" *)
module resistor #(
    parameter OHMS = 0
) ((* pads = "1" *) inout wire a, (* pads = "2" *) inout wire b);
endmodule

(* prefix = "R", value = "{} 0.1%", footprint = "Resistor_SMD:R_0603_1608Metric" *)
(* maker = "Yageo", number = "RT0603BRD07{}L" *)
module precise_resistor #(
    parameter OHMS = 0
) ((* pads = "1" *) inout wire a, (* pads = "2" *) inout wire b);
endmodule

(* prefix = "C", value = "100p", footprint = "Capacitor_SMD:C_0603_1608Metric" *)
(* maker = "Yageo", number = "CC0603JRNPO9BN101" *)
module capacitor_100p ((* pads = "1" *) inout wire a, (* pads = "2" *) inout wire b);
endmodule

(* prefix = "C", value = "100n", footprint = "Capacitor_SMD:C_0603_1608Metric" *)
(* maker = "Yageo", number = "CC0603KRX7R9BB104" *)
module capacitor_100n ((* pads = "1" *) inout wire a, (* pads = "2" *) inout wire b);
endmodule

(* prefix = "C", value = "22u 25V", footprint = "Capacitor_SMD:C_1206_3216Metric" *)
(* maker = "Samsung", number = "CL31A226KAHNNNE" *)
module capacitor_22u ((* pads = "1" *) inout wire a, (* pads = "2" *) inout wire b);
endmodule

(* prefix = "C", value = "10u 50V", footprint = "Capacitor_SMD:C_1206_3216Metric" *)
(* maker = "Samsung", number = "CL31A106KBHNNNE" *)
module capacitor_10u ((* pads = "1" *) inout wire a, (* pads = "2" *) inout wire b);
endmodule

(* prefix = "L", value = "10u", footprint = "Inductor_SMD:L_Bourns_SRN6045TA" *)
(* maker = "Bourns", number = "SRN6045TA-100M" *)
module inductor ((* pads = "1" *) inout wire a, (* pads = "2" *) inout wire b);
endmodule

(* prefix = "F", value = "1A slow", footprint = "Fuse:Fuse_1206_3216Metric" *)
(* maker = "Littelfuse", number = "0468001.NRHF" *)
module fuse ((* pads = "1" *) inout wire a, (* pads = "2" *) inout wire b);
endmodule

(* prefix = "D", value = "B340A", footprint = "Diode_SMD:D_SMA", maker = "Diodes", number = "B340A-13-F" *)
module diode ((* pads = "2" *) inout wire anode, (* pads = "1" *) inout wire cathode);
endmodule

// The last two parts are only copper and holes, so there is nothing to order.
(* prefix = "TP", value = "test", footprint = "TestPoint:TestPoint_THTPad_D2.0mm_Drill1.0mm" *)
module test_point ((* pads = "1" *) input wire probed);
endmodule

(* prefix = "H", value = "M3", footprint = "MountingHole:MountingHole_3.2mm_M3" *)
module mounting_hole ();
endmodule

`default_nettype wire
