// Numbers the records for the host, and keeps each until the host has acknowledged it, so that a
// damaged report loses nothing.

`default_nettype none

module record_queue #(
    // Of the sources that have a record, the one with the lowest number goes first.
    parameter SOURCES = 2,
    // The queue holds 2^NUMBER_BITS - 1 records.
    parameter NUMBER_BITS = 8
) (
    input wire clk,
    input wire rst,

    // A source must keep its record unchanged until it is taken.
    input  wire [   SOURCES-1:0] in_valid,
    output reg  [   SOURCES-1:0] in_ready,
    input  wire [32*SOURCES-1:0] in_record,

    // The number and the record are valid with `out_valid`. A rewind withdraws them, even if they
    // have not been taken.
    output reg                    out_valid,
    input  wire                   out_ready,
    output reg  [NUMBER_BITS-1:0] out_number,
    output reg  [           31:0] out_record,

    // `rewind` and `taken` are valid with `acknowledge`.
    input wire                   acknowledge,
    input wire                   rewind,  // Offers the records from `taken` on again.
    input wire [NUMBER_BITS-1:0] taken,   // The first number that the host lacks.

    output reg [NUMBER_BITS-1:0] head  // The number that the next record will get.
);

  (* no_rw_check *)
  reg [31:0] memory[0:(1<<NUMBER_BITS)-1];
  reg [31:0] chosen, record;
  reg [NUMBER_BITS-1:0] tail;
  reg storing, stored, has_room, unsent, settled;
  integer source;

  // Taking at most one record in four clocks gives `has_room` time to update.
  wire may_take = has_room && in_ready == 0 && !storing && !stored;

  always @* begin
    chosen = 32'd0;
    for (source = 0; source < SOURCES; source = source + 1)
    if (in_ready[source]) chosen = chosen | in_record[32*source+:32];
  end

  always @(posedge clk) begin
    if (storing) memory[head] <= record;
    out_record <= memory[out_number];
  end

  always @(posedge clk) begin
    in_ready <= may_take ? in_valid & ~(in_valid - 1'b1) : {SOURCES{1'b0}};
    record <= chosen;
    storing <= |in_ready;
    stored <= storing;
    if (storing) head <= head + 1'b1;
    has_room <= head + 1'b1 != tail;

    unsent <= out_number != head;
    settled <= 1'b1;
    out_valid <= unsent && settled;
    if (out_valid && out_ready) begin
      out_number <= out_number + 1'b1;
      {out_valid, settled} <= 2'b00;
    end

    if (acknowledge) tail <= taken;
    if (acknowledge && rewind) begin
      out_number <= taken;
      {out_valid, settled} <= 2'b00;
    end

    if (rst) begin
      {head, tail, out_number} <= {3 * NUMBER_BITS{1'b0}};
      {in_ready, storing, out_valid, settled} <= {SOURCES + 3{1'b0}};
    end
  end

endmodule

`default_nettype wire
