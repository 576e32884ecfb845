// Plugs the circuit board into a virtual iCEBreaker and a 12 V supply, driving only its connectors.
// The bits of from_fpga and to_fpga are numbered as in sim/verilog/virtual_icebreaker.v.

`timescale 1ns / 1ps
`default_nettype none

module bench #(
    parameter IS_NKK = 0
);

  reg has_usb = 1'b0, has_12v = 1'b1;

  panel #(.IS_NKK(IS_NKK)) panel ();
  assign panel.supply.jack.centre = has_12v;
  assign panel.supply.jack.sleeve = 1'b0;

  // Until the gateware runs, the FPGA drives nothing.
  reg is_configured = 1'b0;
  reg [21:0] from_fpga;
  wire drives_lines = is_configured && !from_fpga[21];
  wire [19:0] to_fpga;

  `define DRIVE(PIN, WHILE, BIT) assign PIN = WHILE ? from_fpga[BIT] : 1'bz;
  `define READ(PIN, BIT) assign to_fpga[BIT] = PIN; assign (weak1, highz0) PIN = has_usb;
  `define READ_JUMPER(PIN, BIT) assign to_fpga[BIT] = !PIN; assign (weak1, highz0) PIN = has_usb;
  `define LINE(PIN, BIT) `DRIVE(PIN, drives_lines, BIT + 1) `READ(PIN, BIT)
  `define POWER(HEADER) \
    assign {HEADER.pins[11], HEADER.pins[5]} = 2'b00; \
    assign {HEADER.pins[12], HEADER.pins[6]} = has_usb ? 2'b11 : 2'bzz;

  `POWER(panel.pmod_1a)
  `POWER(panel.pmod_1b)
  `POWER(panel.pmod_2)

  genvar n;
  generate
    for (n = 0; n < 8; n = n + 1) begin : key_data
      `LINE(panel.pmod_1a.pins[n+(n<4?1:3)], n + 1)
      `LINE(panel.pmod_1b.pins[n+(n<4?1:3)], n + 9)
    end
  endgenerate

  `LINE(panel.pmod_2.pins[1], 17)
  `DRIVE(panel.pmod_2.pins[2], is_configured, 19)
  `DRIVE(panel.pmod_2.pins[3], is_configured, 20)
  `DRIVE(panel.pmod_2.pins[4], is_configured, 0)
  `DRIVE(panel.pmod_2.pins[7], is_configured, 1)
  `READ(panel.pmod_2.pins[8], 0)
  `READ_JUMPER(panel.pmod_2.pins[9], 19)
  `READ_JUMPER(panel.pmod_2.pins[10], 18)

  initial begin
    #1000 if (panel.v5 !== 1'b0) $fault("the keys have power while the iCEBreaker has none");
    has_usb = 1'b1;
    #1000 $start_board(from_fpga, to_fpga, is_configured);
  end

endmodule

`default_nettype wire
