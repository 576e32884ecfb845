// Models an FT232H's pins, with flags that go inactive at random. The bytes that the bench gives to
// send_byte go to the board, and the bench supplies the task take_from_board.

reg fifo_clock = 1'b0, fifo_rxf_n = 1'b1, fifo_txe_n = 1'b1, drove = 1'b0;
wire fifo_rd_n, fifo_wr_n, fifo_siwu_n, fifo_oe_n;
reg [7:0] to_board[0:65535];
integer queued = 0, taken = 0, flushes = 0, siwu_clocks = 0, flag_percent = 80;

wire [7:0] fifo_data = fifo_oe_n ? 8'bz : fifo_rxf_n ? 8'hEE : to_board[taken];

initial while (!finished) #8 fifo_clock = !fifo_clock;

always @(posedge fifo_clock) begin
  if (!fifo_rd_n) check(!fifo_oe_n && drove, "OE# falls a clock before RD#");
  if (!fifo_oe_n) check(^fifo_data !== 1'bx, "nobody drives against the chip");
  if (!fifo_wr_n && !fifo_txe_n) take_from_board(fifo_data);
  if (!fifo_siwu_n) check(fifo_wr_n, "no write while SIWU# is low");
  if (fifo_siwu_n && siwu_clocks > 0) check(siwu_clocks >= 15, "SIWU# is low for 250 ns");
  if (fifo_siwu_n && siwu_clocks > 0) flushes <= flushes + 1;
  siwu_clocks <= fifo_siwu_n ? 0 : siwu_clocks + 1;

  taken <= taken + (!fifo_rd_n && !fifo_rxf_n);
  fifo_rxf_n <= taken + (!fifo_rd_n && !fifo_rxf_n) == queued || !chance(flag_percent);
  fifo_txe_n <= !chance(flag_percent);
  drove <= !fifo_oe_n;
end

task send_byte(input [7:0] value);
  begin
    to_board[queued] = value;
    queued = queued + 1;
  end
endtask
