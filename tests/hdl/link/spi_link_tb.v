`include "protocol.vh"

// The core clock's half period is 10.
module spi_link_case #(parameter SCK_HALF_PERIOD = 16);
  `include "bench.vh"

  reg spi_sck = 1'b0, spi_select_n = 1'b0, spi_mosi = 1'b0, rx_ready = 1'b0, tx_valid = 1'b0;
  reg [7:0] tx_data = 8'd1, sent = 8'd0, received = 8'd0, next_back = 8'd1, back;
  wire spi_miso, rx_valid, tx_ready;
  wire [7:0] rx_data;
  integer n, bytes_back = 0;

  spi_link dut (.*);

  always @(posedge clk)
    if (!rst) begin
      rx_ready <= cycles % 4 == 0;
      if (rx_valid && rx_ready) begin
        check(rx_data === received * 8'd37, "bytes from the host, in order");
        received <= received + 1'b1;
      end
      if (!tx_valid || tx_ready) tx_valid <= chance(70);
      if (tx_valid && tx_ready) tx_data <= tx_data % 255 + 1;
    end

  task shift(input [7:0] value, input integer bits);
    for (n = 7; n > 7 - bits; n = n - 1) begin
      spi_mosi = value[n];
      #SCK_HALF_PERIOD back[n] = spi_miso;
      spi_sck = 1'b1;
      #SCK_HALF_PERIOD spi_sck = 1'b0;
    end
  endtask

  task exchange(input integer count, input check_back);
    begin
      repeat (count) begin
        if (chance(10)) #(below(500));
        shift(sent * 8'd37, 8);
        sent = sent + 1'b1;
        if (check_back && back !== `IK_FILLER) begin
          check(back === next_back, "bytes to the host, in order");
          next_back  = next_back % 255 + 1;
          bytes_back = bytes_back + 1;
        end
      end
      repeat (12) @(posedge clk);
      check(received === sent, "all have arrived");
    end
  endtask

  initial begin
    reset;
    exchange(600, 1'b1);
    check(bytes_back > 500, "bytes came back");
    end_test("carries bytes both ways");

    shift(8'hFF, 3);
    spi_select_n = 1'b1;
    shift(8'hA5, 8);
    shift(8'hA5, 5);
    spi_select_n = 1'b0;
    exchange(10, 1'b0);
    end_test("ignores the flash's traffic, and realigns on select");
    finished = 1'b1;
  end
endmodule

module spi_link_tb;
  spi_link_case #(16) at_30_mhz ();
  spi_link_case #(11) nearly_as_fast_as_the_core ();
  spi_link_case #(157) slow ();
endmodule
