// Tests the link together with its pads, so this covers hx8k_base too.
module fifo_link_case #(parameter FLAG_PERCENT = 80, ACCEPT = 80, OFFER = 5);
  `include "bench.vh"
  `include "ft232h.vh"

  reg rx_ready = 1'b0, tx_valid = 1'b0, offering = 1'b1;
  reg [7:0] tx_data = 8'd0, next_back = 8'd0;
  wire rx_valid, tx_ready, core_rst;
  wire [7:0] rx_data;
  integer received = 0, began;

  hx8k_base dut (.clock_12mhz(clk), .clk(), .rst(core_rst), .*);

  task take_from_board(input [7:0] value);
    begin
      check(value === next_back, "bytes to the host, in order");
      next_back = next_back + 1'b1;
    end
  endtask

  always @(posedge clk)
    if (dut.link.chip_side_down === 1'b0) begin
      rx_ready <= chance(ACCEPT);
      if (rx_valid && rx_ready) begin
        check(rx_data === to_board[received], "bytes from the host, in order");
        received <= received + 1;
      end
      if (!tx_valid || tx_ready) tx_valid <= offering && chance(OFFER);
      if (tx_valid && tx_ready) tx_data <= tx_data + 1'b1;
    end

  initial begin
    flag_percent = FLAG_PERCENT;
    #1 check(&{fifo_rd_n, fifo_wr_n, fifo_siwu_n, fifo_oe_n} && fifo_data === 8'bz,
             "idle at first");
    // This signal comes from a synchroniser that starts at 0, so it must first rise.
    wait (dut.link.chip_side_down === 1'b1);
    wait (dut.link.chip_side_down === 1'b0);
    began = cycles;
    repeat (4000) send_byte(below(256));
    while (received < 4000) @(posedge clk);
    if (OFFER == 0) check(cycles - began < 4000 * 48 / 40, "40 MB/s or more");

    offering <= 1'b0;
    repeat (200) @(posedge clk);
    check(received == 4000 && next_back === tx_data, "all has arrived, once");
    check(flushes > 0 || OFFER == 0, "short answers are sent at once");
    end_test("moves each byte once, however the flags rise");
    finished = 1'b1;
  end
endmodule

module fifo_link_tb;
  fifo_link_case #(100, 100, 0) full_rate ();
  fifo_link_case #(70, 90, 3) restless_flags ();
  fifo_link_case #(95, 15, 5) slow_core ();
endmodule
