// Holds the command stream while the keys are busy, and hides each packet from
// the decoder until its checksum has passed. Its two pointers are the stream
// offsets that acknowledge the host's bytes and give it credit for more.

`default_nettype none

module packet_fifo #(
    // A power of two.
    parameter BYTES = 8192,
    // `full` comes this many bytes early, because it comes some clocks late.
    parameter SLACK = 8
) (
    input wire clk,
    input wire rst,

    input  wire       write,
    input  wire [7:0] write_data,
    input  wire       keep,        // Passes on all that was written. Never with `write`.
    input  wire       drop,        // Forgets all since the last `keep`. Never with `write`.
    output reg        full,

    output wire       out_valid,
    input  wire       out_ready,
    output wire [7:0] out_data,

    output reg [15:0] received,  // Bytes kept.
    output reg [15:0] consumed   // Bytes whose room is free again.
);

  localparam BITS = $clog2(BYTES);
  localparam [BITS:0] FULL_LEVEL = BYTES - SLACK;

  generate
    if (BYTES != 1 << BITS || BITS > 15) begin : check
      BYTES_must_be_a_power_of_two_up_to_32768 stop ();
    end
  endgenerate

  (* no_rw_check *)
  reg [7:0] memory[0:BYTES-1];
  reg [15:0] written, after_consumed;
  reg [BITS:0] level;
  reg [7:0] fetched;
  reg has_one, fetched_valid;

  wire fetched_ready;
  wire fetch = has_one && (fetched_ready || !fetched_valid);

  always @(posedge clk) begin
    if (write) memory[written[BITS-1:0]] <= write_data;
    if (fetch) fetched <= memory[consumed[BITS-1:0]];
  end

  always @(posedge clk) begin
    if (drop) written <= received;
    else if (write) written <= written + 1'b1;
    if (keep) received <= written;

    level <= written[BITS:0] - consumed[BITS:0];
    full  <= level >= FULL_LEVEL;

    if (fetch) begin
      consumed <= after_consumed;
      after_consumed <= after_consumed + 1'b1;
    end
    has_one <= fetch ? after_consumed[BITS:0] != received[BITS:0] :
        consumed[BITS:0] != received[BITS:0];
    fetched_valid <= fetch || (fetched_valid && !fetched_ready);

    if (rst) begin
      written <= 16'd0;
      received <= 16'd0;
      consumed <= 16'd0;
      after_consumed <= 16'd1;
      has_one <= 1'b0;
      fetched_valid <= 1'b0;
    end
  end

  skid_buffer #(
      .WIDTH(8)
  ) output_stage (
      .clk      (clk),
      .rst      (rst),
      .in_valid (fetched_valid),
      .in_ready (fetched_ready),
      .in_data  (fetched),
      .out_valid(out_valid),
      .out_ready(out_ready),
      .out_data (out_data)
  );

endmodule

`default_nettype wire
