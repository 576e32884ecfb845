// The FPGA never drives the bus while the FTDI chip does, nor one clock before or after, whatever
// the chip's flags and the core do.
// Method: induction 8

`default_nettype none

module fifo_link_proof (
    input  wire chip_clk,
    input  wire chip_has_data,
    input  wire chip_has_room,
    input  wire tx_valid,
    input  wire rx_ready,
    output wire wrong,
    output wire reached
);

  wire chip_drives, bus_drive;
  // Bit 0 is the level on the pin, which its output register delays by a clock.
  reg [1:0] chip_drove = 2'b00;
  reg we_drove = 1'b0, chip_has_driven = 1'b0;

  fifo_link dut (
      .clk(chip_clk), .chip_clk, .chip_clock_steady(1'b1), .chip_has_data, .chip_has_room,
      .tx_valid, .rx_ready, .chip_drives, .bus_drive, .tx_data(8'd0), .bus_in(8'd0)
  );

  always @(posedge chip_clk) begin
    chip_drove <= {chip_drove[0], chip_drives};
    we_drove <= bus_drive;
    if (chip_drives) chip_has_driven <= 1'b1;
  end

  assign wrong = (bus_drive && |chip_drove) || (we_drove && chip_drove[0]);
  assign reached = chip_has_driven && bus_drive;

endmodule

`default_nettype wire
