// Stands in for a tile at the end of a ribbon, and can be made to fail. It checks the packets of
// test_traffic.vh, and sends that file's reports. Include it outside the bench's module.

`define SOUND 2'd0
`define STUCK_LOW 2'd1
`define STUCK_HIGH 2'd2
`define BABBLING 2'd3

module stand_in_tile #(parameter NUMBER = 0) (
    input  wire sck,
    input  wire select_n,
    input  wire mosi,
    output wire miso,

    input  wire [ 1:0] health,
    input  wire [15:0] reports_wanted,  // How many it is to have begun since the start.
    input  wire        restart,         // Its rise stands for a fresh configuration.
    input  wire [15:0] restart_at,      // The index of the first byte that it expects after that.
    output reg  [15:0] heard = 0,       // The index of the next byte of a packet that it expects.
    output reg         is_upset = 1'b0  // It has had a wrong byte, or filler within a packet.
);
  `include "test_traffic.vh"

  reg [7:0] incoming, outgoing = `IK_FILLER;
  reg in_packet = 1'b0;
  integer bits = 0, serial = 0, index = 0, seed = NUMBER;

  assign miso = health == `STUCK_LOW ? 1'b0 : health == `STUCK_HIGH || select_n || outgoing[7];

  always @(posedge select_n) begin
    if (bits != 0) is_upset = 1'b1;
    bits = 0;
  end

  always @(posedge restart) begin
    serial = serial + (index != 0);
    {bits, index, in_packet, outgoing} = 0;
    heard = restart_at;
  end

  always @(posedge sck)
    if (!restart) begin
      incoming = {incoming[6:0], mosi};
      outgoing <= outgoing << 1;
      bits = (bits + 1) % 8;
      if (select_n) is_upset = 1'b1;

      if (bits == 0) begin
        if (incoming !== `IK_FILLER || in_packet) begin
          if (incoming !== packet_byte(NUMBER, heard, incoming[7])) is_upset = 1'b1;
          in_packet = incoming[7];
          heard = heard + 1'b1;
        end

        if (health == `BABBLING) begin
          outgoing <= $random(seed) & 1 ? `IK_REPORT_SYNC : $random(seed);
        end else if (index != 0 || serial < reports_wanted) begin
          outgoing <= report_byte(NUMBER, serial, index);
          index  = (index + 1) % report_size(NUMBER, serial);
          serial = serial + (index == 0);
        end
      end
    end
endmodule
