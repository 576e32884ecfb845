// Fetches every key's bit for a slot, and passes the bits to the pin driver, one memory row at a
// time. The time for one row is called a beat. The last row goes first, because it has the farthest
// to travel along a chain of shift registers. The pin driver latches the bits, and the keys clock
// them in, one slot later.

`default_nettype none

module line_scanner #(
    // See frame_store.
    parameter DATA_LINES = 16,
    parameter ROWS = 1,
    parameter SLICE_BITS = 4
) (
    input wire clk,
    input wire rst,

    // A beat lasts 2^pace clocks, and a slot must last at least last_row + 3 beats. If a slot is
    // shorter, the scan still runs to its end, so that the shift registers' timing is never
    // violated.
    input wire [3:0] last_row,
    input wire [1:0] pace,
    input wire       permanent_clock,
    input wire       tick,
    input wire       clock_low,

    // The lines in `silent_lines` are held high, which is idle. With `one_row`, so are all rows but
    // `target_row`.
    input wire [DATA_LINES-1:0] silent_lines,
    input wire                  one_row,
    input wire [           3:0] target_row,

    // From the serialiser.
    input wire        next_from_buffer,
    input wire        slot_active,
    input wire        slot_from_buffer,
    input wire        slot_is_parity,
    input wire        slot_level,
    /* verilator lint_off UNUSEDSIGNAL */
    input wire [11:0] slot_address,
    /* verilator lint_on UNUSEDSIGNAL */

    // To the frame store and the program store, which both use `slot_address`. They answer three
    // clocks later, with `word` and `plane` respectively.
    output reg                              stream_read,
    output reg  [                      3:0] stream_row,
    input  wire [DATA_LINES*SLICE_BITS-1:0] word,
    input  wire [           DATA_LINES-1:0] plane,

    // To the pin driver. `pin_shift` is high for one clock for each row, and `pin_data` is valid
    // with it. With several rows, `pin_data` then stays until the next shift. It needs an initial
    // value, because a wall's shift clock rises once at the end of reset.
    output reg                   pin_shift,
    output reg  [DATA_LINES-1:0] pin_data = {DATA_LINES{1'b0}},
    output wire                  pin_latch,  // A beat before a slot's first `pin_shift`.
    output reg  [           1:0] pin_pace,   // Valid with `pin_shift`.
    // The key clock, timed for data that changes one clock after `pin_latch`.
    output wire                  pin_clock,

    output wire in_flight  // A bit of a word has yet to leave the pins.
);

  localparam PICK_BITS = $clog2(SLICE_BITS);
  localparam ROW_BITS = ROWS > 1 ? $clog2(ROWS) : 1;
  localparam CONTROL_BITS = 5 + PICK_BITS + ROW_BITS;

  reg scanning = 1'b0;
  reg on_pins, clocked;
  reg has_rows, busy, resting;
  reg [1:0] scan_pace;
  reg [2:0] beat_wait;  // Clocks until the next beat.
  reg [4:0] tick_delay;
  reg [3:0] low_delay, on_pins_delay;

  // These control bits say what to do with a row, and are delayed to match its read. A suffix gives
  // a signal's stage in the pipeline. The pipeline starts empty, as it does on the chip, so that
  // `pin_data` keeps its initial value through the reset.
  reg [CONTROL_BITS-1:0] control_1 = 0, control_2 = 0, control_3 = 0;
  reg valid_4 = 1'b0;
  reg is_parity_4, silent_4;
  reg [2:0] silent_delay;
  reg [ROW_BITS-1:0] row_4, row_5;
  reg [DATA_LINES-1:0] bits_4, parity_4, parity_5;

  // Each key's running parity. A word's start and stop bits together do not change it. The parity
  // bit clears it, and so does every idle slot.
  (* no_rw_check *)
  reg [DATA_LINES-1:0] parity[0:(1<<ROW_BITS)-1];
  reg [3:0] active_delay;

  wire valid_3, from_buffer_3, is_extra_3, is_parity_3, level_3;
  wire [PICK_BITS-1:0] pick_3;
  wire [ROW_BITS-1:0] row_3;
  wire [DATA_LINES-1:0] picked;

  function [2:0] wait_for(input [1:0] power);
    wait_for = ROWS > 1 ? ~(3'b111 << power) : 3'd0;
  endfunction

  wire begins = tick && !(ROWS > 1 && busy);
  wire beat_is_next = beat_wait == 0 ? scan_pace == 0 : beat_wait == 1;
  wire rows_remain = ROWS > 1 && has_rows && !(scanning && stream_row == 0);

  assign {valid_3, from_buffer_3, is_extra_3, is_parity_3, level_3, pick_3, row_3} = control_3;
  assign pin_latch = tick_delay[4];
  assign pin_clock = !low_delay[3];
  assign in_flight = slot_active || on_pins || |on_pins_delay;

  genvar data_line;
  generate
    for (data_line = 0; data_line < DATA_LINES; data_line = data_line + 1) begin : lines
      wire [SLICE_BITS-1:0] slice = word[data_line*SLICE_BITS+:SLICE_BITS];
      assign picked[data_line] = slice[pick_3];
    end
  endgenerate

  always @(posedge clk) begin
    parity_4 <= parity[row_3];
    if (pin_shift) parity[row_5] <= parity_5;
  end

  always @(posedge clk) begin
    if (tick) begin
      on_pins <= slot_active;
      clocked <= slot_active || permanent_clock;
    end

    if (begins) begin
      {scanning, stream_read} <= wait_for(pace) == 0 ? {1'b1, next_from_buffer} : 2'b00;
      stream_row <= ROWS > 1 ? last_row : 4'd0;
      {has_rows, busy, resting, scan_pace, beat_wait} <= {3'b111, pace, wait_for(pace)};
    end else begin
      {scanning, stream_read} <= beat_is_next && rows_remain ? {1'b1, slot_from_buffer} : 2'b00;
      if (ROWS > 1 && scanning) stream_row <= stream_row - 1'b1;
      has_rows <= rows_remain;
      if (beat_is_next && !rows_remain) {busy, resting} <= {resting, 1'b0};
      beat_wait <= beat_wait == 0 ? wait_for(scan_pace) : beat_wait - 1'b1;
    end

    control_1 <= {
      scanning,
      slot_from_buffer,
      slot_address[11],
      slot_is_parity,
      slot_level,
      slot_address[PICK_BITS-1:0],
      stream_row[ROW_BITS-1:0]
    };
    control_2 <= control_1;
    control_3 <= control_2;
    silent_delay <= {silent_delay[1:0], one_row && stream_row != target_row};
    active_delay <= {active_delay[2:0], slot_active};

    bits_4 <= !from_buffer_3 ? {DATA_LINES{level_3}} : is_extra_3 ? plane : picked;
    {valid_4, is_parity_4, row_4, silent_4} <= {valid_3, is_parity_3, row_3, silent_delay[2]};

    pin_shift <= valid_4;
    if (valid_4 || ROWS == 1)
      pin_data <= silent_4 ? {DATA_LINES{1'b1}} :
          silent_lines | (is_parity_4 ? bits_4 ^ parity_4 : bits_4);
    if (pin_latch) pin_pace <= scan_pace;
    parity_5 <= is_parity_4 || !active_delay[3] ? {DATA_LINES{1'b0}} : bits_4 ^ parity_4;
    row_5 <= row_4;

    tick_delay <= {tick_delay[3:0], begins};
    low_delay <= {low_delay[2:0], clock_low && clocked};
    on_pins_delay <= {on_pins_delay[2:0], on_pins};

    if (rst) {scanning, stream_read, on_pins, clocked, has_rows, busy, resting} <= 7'd0;
  end

endmodule

`default_nettype wire
