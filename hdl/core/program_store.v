// One small memory holds both a port's sequencer programs and its keys' extra bytes, which are the
// four bytes for colour and mode. Those do not fit in the frame store: 256 double-buffered pictures
// fill the UP5K's SPRAM exactly, and 24 leave the HX8K only one block RAM for each port.
//
// The extra bytes are stored as bit planes. A word holds one bit of every key in a memory row, so
// one read serves all data lines. They have no back buffer, so a write to them waits until no
// transfer is running.

`default_nettype none

module program_store #(
    // See frame_store.
    parameter DATA_LINES = 16,
    parameter ROWS = 1,
    parameter SLICE_BITS = 4
) (
    input wire clk,
    input wire rst,

    // Writes one byte of a sequencer program, with a word's low byte at the even address. This must
    // not happen during an edit.
    input wire       code_write,
    input wire [8:0] code_address,
    input wire [7:0] code_data,

    // An edit stores SLICE_BITS bits for the chosen data lines, one plane in each clock. It does
    // not begin while `streaming` says that a transfer is running.
    input  wire                  streaming,
    input  wire                  edit_valid,
    output reg                   edit_done,     // High for one clock, to accept the edit.
    /* verilator lint_off UNUSEDSIGNAL */
    input  wire [           3:0] edit_row,
    input  wire [           2:0] edit_address,  // In nibbles.
    input  wire [DATA_LINES-1:0] edit_lines,
    input  wire [SLICE_BITS-1:0] edit_bits,     // Valid from a clock after `edit_valid` rises.

    // The line scanner's read of a plane, which never waits.
    input wire       plane_read,
    input wire [3:0] plane_row,
    input wire [4:0] plane_address,  // In bits.
    /* verilator lint_on UNUSEDSIGNAL */

    // The sequencer's read of an instruction.
    input  wire       fetch_valid,
    output wire       fetch_ready,
    input  wire [7:0] fetch_address,

    output reg [15:0] word,           // Valid three clocks after a read.
    output reg        word_for_fetch  // `word` answers a fetch.
);

  // With one memory row, the memory has 256 words: 224 for sequencer programs, and the last 32 for
  // planes.
  localparam ROW_BITS = $clog2(ROWS);
  localparam WORDS = ROWS == 1 ? 256 : 768;
  localparam BITS = $clog2(WORDS);
  localparam STEP_BITS = $clog2(SLICE_BITS);

  function [9:0] code_index(input [7:0] address);
    code_index = {2'b10, address};
  endfunction

  function [9:0] plane_index(input [3:0] row, input [4:0] address);
    plane_index = {1'b0, ROW_BITS == 0 ? 4'b0111 : row, address};
  endfunction

  /* verilator lint_off UNUSEDSIGNAL */
  wire [31:0] lines = {{32 - DATA_LINES{1'b0}}, edit_lines};
  /* verilator lint_on UNUSEDSIGNAL */

  (* no_rw_check *)
  reg [15:0] memory[0:WORDS-1];
  reg [15:0] read_word, write_word, write_mask;
  reg [BITS-1:0] read_index, write_index;
  reg [STEP_BITS-1:0] step;
  reg [1:0] fetching;
  reg editing;
  integer i;

  wire [4:0] edited_bit = {edit_address[2:STEP_BITS-2], step};

  // A memory of 256 words takes only the low bits of these.
  /* verilator lint_off UNUSEDSIGNAL */
  wire [9:0] to_read =
      plane_read ? plane_index(plane_row, plane_address) : code_index(fetch_address);
  wire [9:0] to_write = editing ? plane_index(edit_row, edited_bit) : code_index(code_address[8:1]);
  /* verilator lint_on UNUSEDSIGNAL */

  assign fetch_ready = !plane_read;

  always @(posedge clk) begin
    for (i = 0; i < 16; i = i + 1) if (write_mask[i]) memory[write_index][i] <= write_word[i];
    read_word <= memory[read_index];
  end

  always @(posedge clk) begin
    read_index <= to_read[BITS-1:0];
    write_index <= to_write[BITS-1:0];
    word <= read_word;
    {word_for_fetch, fetching} <= {fetching, fetch_valid && fetch_ready};

    editing <= editing ? !(&step) : edit_valid && !streaming && !edit_done;
    step <= editing ? step + 1'b1 : {STEP_BITS{1'b0}};
    edit_done <= editing && &step;

    if (editing) begin
      write_word <= {16{edit_bits[step]}};
      write_mask <= lines[15:0];
    end else begin
      write_word <= {2{code_data}};
      write_mask <= {{8{code_write && code_address[0]}}, {8{code_write && !code_address[0]}}};
    end

    if (rst) {editing, edit_done} <= 2'b00;
  end

endmodule

`default_nettype wire
