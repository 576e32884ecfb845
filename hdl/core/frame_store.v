// Holds the front and back buffers of a port's keys. A memory word holds the same slice (a nibble
// or a byte) of every key in a memory row, so one read serves all data lines, and no key needs a
// shift register of its own.
//
// The reads that feed the keys (`stream_read`) never wait, and edits get the remaining clocks. An
// edit can read either buffer, but writes only the back buffer.

`default_nettype none

module frame_store #(
    // The number of data lines, and of keys on each line, which is the number of memory rows.
    parameter DATA_LINES = 16,
    parameter ROWS = 1,
    // The bits that one key has in a memory word. 4 suits the SPRAM's write masks, and 8 makes
    // edits twice as fast.
    parameter SLICE_BITS = 4
) (
    input wire clk,
    input wire rst,

    input wire swap,  // Allowed only while no read or edit is under way.

    // The row and the address are valid with `stream_read`. Addresses count nibbles.
    input wire       stream_read,
    input wire [3:0] stream_row,
    input wire [8:0] stream_address,

    // These describe an edit, and are valid with `edit_valid`.
    input  wire                  edit_valid,
    output wire                  edit_ready,
    input  wire                  edit_write,
    input  wire                  edit_front,  // For a read: use the front buffer.
    input  wire [           3:0] edit_row,
    input  wire [           8:0] edit_address,
    input  wire [DATA_LINES-1:0] edit_lines,  // For a write: the keys of the row to change.

    // What a write stores. Valid in the clock after the write is accepted.
    input wire [DATA_LINES*SLICE_BITS-1:0] edit_word,

    output reg [DATA_LINES*SLICE_BITS-1:0] word,          // Valid three clocks after a read.
    output reg                             word_for_edit  // `word` answers an edit's read.
);

  localparam ROW_BITS = $clog2(ROWS);
  localparam LOW = SLICE_BITS / 8;  // Whole-byte slices ignore the address's nibble bit.

  generate
    if ((SLICE_BITS != 4 && SLICE_BITS != 8) || ROWS != 1 << ROW_BITS || ROWS > 16) begin : check
      SLICE_BITS_must_be_4_or_8_and_ROWS_a_power_of_two_up_to_16 stop ();
    end
  endgenerate

  reg front;
  reg edit_read, edit_read_done;
  reg [DATA_LINES-1:0] write_lines;

  // Small stores use only some bits of these.
  /* verilator lint_off UNUSEDSIGNAL */
  reg [4:0] buffer;
  reg [8:0] address;
  /* verilator lint_on UNUSEDSIGNAL */

  wire [DATA_LINES*SLICE_BITS-1:0] read_word;
  wire edit = edit_valid && edit_ready;

  assign edit_ready = !stream_read;

  always @(posedge clk) begin
    if (rst) front <= 1'b0;
    else if (swap) front <= !front;

    if (stream_read) {buffer, address} <= {stream_row, front, stream_address};
    else {buffer, address} <= {edit_row, front ^ (edit_write || !edit_front), edit_address};
    write_lines <= edit && edit_write ? edit_lines : {DATA_LINES{1'b0}};

    word <= read_word;
    {word_for_edit, edit_read_done, edit_read} <= {edit_read_done, edit_read, edit && !edit_write};
  end

  sliced_ram #(
      .DATA_LINES(DATA_LINES),
      .SLICE_BITS(SLICE_BITS),
      .ADDRESS_BITS(ROW_BITS + 10 - LOW)
  ) pictures (
      .clk        (clk),
      .address    ({buffer[ROW_BITS:0], address[8:LOW]}),
      .write_lines(write_lines),
      .write_data (edit_word),
      .read_data  (read_word)
  );

endmodule

`default_nettype wire
