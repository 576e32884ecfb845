// Makes the keys' 5 V from 12 V, and only while the iCEBreaker has its 3.3 V. Keys need 4.9 to
// 5.1 V, which no 5 V adapter keeps behind a cable and a fuse.

`default_nettype none

module supply (
    inout wire gnd,
    inout wire v3v3,
    inout wire v5
);

  wire inlet, fused, v12, switched, boost, feedback;

  barrel_jack jack (.centre(inlet), .sleeve(gnd));
  fuse fuse (.a(inlet), .b(fused));
  diode polarity_guard (.anode(fused), .cathode(v12));
  capacitor_10u input_store (.a(v12), .b(gnd));
  capacitor_100n input_bypass (.a(v12), .b(gnd));

  // The enable pin would otherwise pull itself up.
  resistor #(.OHMS(10000)) enable_pull (.a(gnd), .b(v3v3));
  buck_regulator regulator (
      .in(v12), .enable(v3v3), .gnd(gnd), .boost(boost), .switched(switched), .feedback(feedback));
  capacitor_100n boost_store (.a(boost), .b(switched));
  inductor coil (.a(switched), .b(v5));
  capacitor_22u first_store (.a(v5), .b(gnd));
  capacitor_22u second_store (.a(v5), .b(gnd));

  precise_resistor #(.OHMS(158000)) upper_divider (.a(v5), .b(feedback));
  precise_resistor #(.OHMS(30100)) lower_divider (.a(gnd), .b(feedback));
  capacitor_100p feed_forward (.a(v5), .b(feedback));

endmodule

`default_nettype wire
