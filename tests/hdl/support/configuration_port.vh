// Models the SPI slave configuration of an iCE40. The bench sets IMAGE_BYTES and CLEARING_CLOCKS,
// includes tile_flash.vh, and declares port_reset_n, port_select_n, port_sck and port_mosi.

integer configurations = 0, reset_at = 0, released_at = 0, lead_in = 0, image_bits = 0;
integer lead_out = 0;
reg is_configuring = 1'b0, was_reset = 1'b0;
time mosi_changed_at = 0, sck_rose_at = 0;

always @(negedge port_reset_n) {is_configuring, was_reset, reset_at} = {2'b01, cycles};

always @(posedge port_reset_n)
  if (was_reset) begin
    check(cycles - reset_at >= 10, "CRESET is low for 200 ns");
    check(port_select_n === 1'b0, "the FPGA is selected when it leaves reset");
    {lead_in, image_bits, lead_out} = 0;
    {is_configuring, released_at} = {1'b1, cycles};
  end

always @(posedge port_select_n)
  if (is_configuring) check(cycles - released_at >= CLEARING_CLOCKS, "it has time to clear");

always @(port_mosi) begin
  if (is_configuring) check($time - sck_rose_at >= 20, "data is held for a clock");
  mosi_changed_at = $time;
end

always @(posedge port_sck)
  if (is_configuring) begin
    check($time - sck_rose_at >= 80, "the clock is 12 MHz at most");
    check($time - mosi_changed_at >= 20, "data is set up for a clock");
    sck_rose_at = $time;
    if (port_select_n === 1'b0) begin
      check(lead_in == 8 && lead_out == 0, "eight clocks without select come before the image");
      check(port_mosi === flash_bit(`IK_TILE_IMAGE_ADDRESS, image_bits), "a bit of the image");
      image_bits = image_bits + 1;
    end else if (image_bits == 0) begin
      lead_in = lead_in + 1;
    end else begin
      check(image_bits == 8 * IMAGE_BYTES, "the whole image");
      lead_out = lead_out + 1;
      if (lead_out == 149) {is_configuring, configurations} = {1'b0, configurations + 32'd1};
    end
  end
