// Models an FT2232H's SPI pins, at about 30 MHz if the bench's clock stands for 48 MHz.

reg spi_sck = 1'b0, spi_select_n = 1'b1, spi_mosi = 1'b0;
wire spi_miso, psram_select_n;

task send_byte(input [7:0] value);
  reg [7:0] back;
  integer n;
  begin
    for (n = 7; n >= 0; n = n - 1) begin
      spi_mosi = value[n];
      #16 back[n] = spi_miso;
      spi_sck = 1'b1;
      #16 spi_sck = 1'b0;
    end
    take_report_byte(back);
  end
endtask
