`include "protocol.vh"

module tile_loader_tb;
  `include "bench.vh"

  localparam IMAGE_BYTES = 40, CLEARING_BITS = 100, RESTING_BITS = 200;
  localparam CLEARING_CLOCKS = 4 * CLEARING_BITS, FLASH_DELAY = 45;

  reg [15:0] needs_load = 16'd0, served;
  wire [15:0] chosen;
  wire has_finished, has_loaded, tile_reset, tile_deselect, tile_sck, tile_mosi;
  wire flash_in_use, flash_select_n, flash_sck, flash_mosi;
  wire port_reset_n = !tile_reset, port_select_n = tile_deselect;
  wire port_sck = tile_sck, port_mosi = tile_mosi;
  integer attempts = 0, was;

  `include "tile_flash.vh"
  `include "configuration_port.vh"

  tile_loader #(IMAGE_BYTES, CLEARING_BITS, RESTING_BITS) dut (.finished(has_finished), .*);
  tile_loader real_size (.clk(1'b0));

  always @(posedge clk) begin
    if (!flash_select_n) check(flash_in_use, "the flash is selected only while it is in use");
    if (has_finished) attempts <= attempts + 1;
  end

  // Follows one attempt, during which the ribbons `meanwhile` come to need loading.
  task follow_attempt(input [15:0] meanwhile);
    begin
      while (!tile_reset) @(posedge clk) check(tile_reset || chosen === 16'd0, "none is chosen");
      served = needs_load;
      needs_load <= needs_load | meanwhile;
      while (!has_finished) @(posedge clk) check(chosen === served, "the choice stays");
      check(configurations == attempts + 1, "the FPGA is configured when the loader finishes");
      was = cycles;
      repeat (2) @(posedge clk);
      check(has_loaded && !flash_in_use && chosen === 16'd0, "the loader lets go");
      check(flash_wakes == attempts && flash_reads == attempts, "it wakes and reads the flash");
    end
  endtask

  initial begin
    #1 check(flash_in_use === 1'b0, "the flash is free before the first clock");
    reset;
    repeat (128 * 32 * 2) @(posedge clk);
    needs_load <= 16'h8421;
    repeat (1000) @(posedge clk) check({flash_in_use, has_loaded} === 2'b00, "it is still waiting");
    follow_attempt(16'h0002);
    check(served === 16'h8421, "all that needed it are served at once");
    end_test("waits until all ribbons are judged, and loads by Lattice's sequence");

    needs_load <= 16'h8002;
    while (!flash_in_use) @(posedge clk);
    check(cycles - was >= 4 * RESTING_BITS, "it rests between attempts");
    follow_attempt(16'h0000);
    check(served === 16'h8002, "a latecomer and an empty ribbon are served next");
    end_test("tries again after a rest");

    needs_load <= 16'd0;
    repeat (12 * RESTING_BITS) @(posedge clk) check(!flash_in_use && !chosen, "it is idle");
    needs_load <= 16'h0100;
    repeat (6) @(posedge clk);
    check(chosen === 16'h0100, "after a long rest it starts at once");
    follow_attempt(16'h0000);
    end_test("leaves the flash alone until a ribbon needs loading");

    needs_load <= 16'd0;
    reset;
    repeat (4 * 4090) @(posedge clk) check(!has_loaded, "the ribbons are still being judged");
    repeat (4 * 10) @(posedge clk);
    check(has_loaded && !flash_in_use, "a host has nothing more to wait for");
    end_test("has finished without an attempt if all tiles already run");

    check(real_size.last_bit_of(real_size.CLEAR) >= 1200 * 12, "1,200 us to clear");
    check(real_size.last_bit_of(real_size.IMAGE) + 1 == 8 * `IK_TILE_IMAGE_BYTES, "a whole image");
    check(real_size.last_bit_of(real_size.REST) + 1 == real_size.RESTING_BITS, "a whole rest");
    end_test("has a counter that is wide enough for the real times");
    finished = 1'b1;
  end
endmodule
