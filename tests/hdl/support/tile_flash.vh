// Models the head's flash, which starts asleep. The bench sets FLASH_DELAY, the time from a falling
// clock to valid data, and declares flash_select_n, flash_sck and flash_mosi.

reg flash_miso = 1'bx, flash_is_awake = 1'b0;
reg [31:0] flash_command;
integer flash_bits = 0, flash_wakes = 0, flash_reads = 0, flash_woken_at = 0;

function flash_bit(input integer address, input integer offset);
  reg [7:0] value;
  begin
    value = (address + offset / 8) % 251 ^ 8'hA6;
    flash_bit = value[7-offset%8];
  end
endfunction

always @(posedge flash_sck)
  if (flash_select_n === 1'b0) begin
    if (flash_bits < 32) flash_command = {flash_command[30:0], flash_mosi};
    flash_bits = flash_bits + 1;
    if (flash_bits == 32) begin
      check(flash_command[31:24] === 8'h03, "the flash is only read");
      check(flash_is_awake && cycles - flash_woken_at > 48 * 30, "the flash has 30 us to wake");
      flash_reads = flash_reads + 1;
    end
  end

always @(negedge flash_sck)
  if (flash_select_n === 1'b0 && flash_bits >= 32) begin
    flash_miso <= 1'bx;
    flash_miso <= #FLASH_DELAY flash_bit(flash_command[23:0], flash_bits - 32);
  end

always @(posedge flash_select_n) begin
  if (flash_bits != 0 && flash_bits < 32) begin
    check(flash_bits == 8 && flash_command[7:0] === 8'hAB, "the only short command wakes it");
    flash_is_awake = 1'b1;
    flash_woken_at = cycles;
    flash_wakes = flash_wakes + 1;
  end
  flash_bits = 0;
end
