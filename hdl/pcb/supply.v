// Makes the keys' 5 V from 12 V, but only while the iCEBreaker supplies 3.3 V. The keys need 4.9 to
// 5.1 V, which a 5 V adapter cannot hold through a cable and a fuse.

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

  // Without this resistor, the enable pin's own pull-up would start the regulator when 3.3 V is
  // off.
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
