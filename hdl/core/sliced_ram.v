// A single-port RAM whose words have a slice for each data line, each with its own write enable. It
// is written in the form that Yosys maps to the UP5K's SPRAM or to block RAM.

`default_nettype none

module sliced_ram #(
    parameter DATA_LINES = 16,
    parameter SLICE_BITS = 4,
    parameter ADDRESS_BITS = 10
) (
    input wire clk,

    input  wire [         ADDRESS_BITS-1:0] address,
    input  wire [           DATA_LINES-1:0] write_lines,  // With no bit set, the RAM reads.
    input  wire [DATA_LINES*SLICE_BITS-1:0] write_data,
    output reg  [DATA_LINES*SLICE_BITS-1:0] read_data     // Valid a clock after a read.
);

  reg [DATA_LINES*SLICE_BITS-1:0] memory[0:(1<<ADDRESS_BITS)-1];
  integer data_line;

  always @(posedge clk)
    if (|write_lines) begin
      for (data_line = 0; data_line < DATA_LINES; data_line = data_line + 1)
      if (write_lines[data_line])
        memory[address][data_line*SLICE_BITS+:SLICE_BITS] <=
            write_data[data_line*SLICE_BITS+:SLICE_BITS];
    end else begin
      read_data <= memory[address];
    end

endmodule

`default_nettype wire
