// The link protocol's constants, for the gateware and, through
// scripts/protocol-header, for C. docs/protocol.md explains them.

`ifndef IK_PROTOCOL_VH
`define IK_PROTOCOL_VH

`define IK_PROTOCOL_VERSION 8'd1
`define IK_GATEWARE_VERSION 8'd2

`define IK_BOARD_ICEBREAKER 8'd1
`define IK_BOARD_ICEBREAKER_WALL 8'd2
`define IK_BOARD_HX8K 8'd3
`define IK_BOARD_HEAD 8'd4
`define IK_BOARD_TILE 8'd5

// Sent between packets and between reports.
`define IK_FILLER 8'h00

// Packets, from the host.
`define IK_PACKET_SYNC 8'hA5
`define IK_PACKET_HELLO 8'h01
`define IK_PACKET_STREAM 8'h02
`define IK_PACKET_POLL 8'h03
`define IK_PACKET_SKIP 8'h04
`define IK_MAX_PAYLOAD 1024

// After this many zero bytes on the second lane, the next 1 bit is the first bit of a byte.
`define IK_ALIGNING_BYTES 1088

// Reports, from the board.
`define IK_REPORT_SYNC 8'h5A
`define IK_REPORT_IDENTITY 4'h1
`define IK_REPORT_STATUS 4'h2
`define IK_REPORT_RECORD 4'h3

// Bit numbers in the identity's features.
`define IK_FEATURE_BACK_PRESSURE 0
`define IK_FEATURE_SLOW_SHIFT 1
`define IK_FEATURE_PATCH 2
`define IK_FEATURE_SECOND_LANE 3
`define IK_FEATURE_GATE 4

// The first bit of each kind of jumper in the identity. Each kind has a bit for each port.
`define IK_JUMPER_CLOCK 0
`define IK_JUMPER_READ 4

// Bit numbers in the status flags. Bits 0 to 3 are the ports' busy flags.
`define IK_STATUS_IN_USE 4
`define IK_STATUS_GREETED 5
`define IK_STATUS_SECOND_LANE 6

// The top four bits of a record give its kind. If the top bit is set, the record is a switch's, and
// the other bits hold its state, its number and the time.
`define IK_RECORD_BYTE 4'h0
`define IK_RECORD_REPLY 4'h1
`define IK_RECORD_REPLY_END 4'h2
`define IK_RECORD_SWITCHES_KNOWN 4'h3
`define IK_RECORD_SWITCHES_MISSED 4'h4
`define IK_SWITCH_TIME_BITS 22

// The units of DEBOUNCE, LISTEN and REFRESH.
`define IK_SCAN_US 128
`define IK_LISTEN_US 64
`define IK_REFRESH_US 8192

// A command in the stream has its operation in the top four bits, and its argument in the other
// twelve.
`define IK_COMMAND_PORT 4'h0
`define IK_COMMAND_PATCH 4'h0  // A PATCH if any bit of its quarter mask is set.
`define IK_COMMAND_KEY 4'h1
`define IK_COMMAND_DATA_LINES 4'h2
`define IK_COMMAND_FIRST 4'h3
`define IK_COMMAND_LAST 4'h4
`define IK_COMMAND_DATA 4'h5
`define IK_COMMAND_REPEAT 4'h6
`define IK_COMMAND_COPY 4'h7
`define IK_COMMAND_READ 4'h8
`define IK_COMMAND_SEEK 4'h9
`define IK_COMMAND_CODE 4'hA
`define IK_COMMAND_SAVE 4'hB
`define IK_COMMAND_RECALL 4'hC
`define IK_COMMAND_RUN 4'hD
`define IK_COMMAND_DEBOUNCE 4'hE
`define IK_COMMAND_REFRESH 4'hF

// Bit numbers in command arguments.
`define IK_PORT_GATE 2
`define IK_PATCH_QUARTERS 8
`define IK_DATA_LINES_UPPER 8
`define IK_COPY_FROM_BACK 8
`define IK_RUN_SWAP 8
`define IK_RUN_ONLY_WAIT 9
`define IK_RUN_ALLOW_REFRESH 10

// Each byte of a REPEAT is a copy of the data byte this far before it.
`define IK_REPEAT_DISTANCE 4

// A key's buffer holds the picture, and then four extra bytes for colour and mode. The extra bytes
// have no back buffer: a write to them waits until the port is idle, and they can be neither copied
// nor read back.
`define IK_PICTURE_BYTES 256

// Sequencer instructions, laid out like commands.
`define IK_PROGRAM_WORDS 224
`define IK_REFRESH_ENTRY 8'd148
`define IK_OP_END 4'h0
`define IK_OP_LITERAL 4'h1
`define IK_OP_BYTES 4'h2
`define IK_OP_NIBBLES 4'h3
`define IK_OP_POINT 4'h4
`define IK_OP_LOOP 4'h5
`define IK_OP_NEXT 4'h6
`define IK_OP_PAUSE 4'h7
`define IK_OP_SELECT 4'h8
`define IK_OP_LEAD 4'h9
`define IK_OP_LOW 4'hA
`define IK_OP_TAIL 4'hB
`define IK_OP_FORMAT 4'hC
`define IK_OP_TARGET 4'hD
`define IK_OP_LISTEN 4'hE
`define IK_OP_COUNT 15

// Bit numbers in instruction arguments.
`define IK_LITERAL_EVEN 8
`define IK_PAUSE_LONG 11
`define IK_FORMAT_FRAMED 4
`define IK_FORMAT_PERMANENT 5
`define IK_FORMAT_PACE 6
`define IK_TARGET_ONE 8

// A long pause counts in units of 2 to this power slots.
`define IK_PAUSE_LONG_SHIFT 6

// Envelopes, from the host to a head. docs/head-protocol.md explains the rest of this file.
`define IK_RIBBONS 16
`define IK_ENVELOPE_SYNC 8'hC3
`define IK_ENVELOPE_PACKETS 4'h1
`define IK_ENVELOPE_PART 4'h2
`define IK_ENVELOPE_BARRIER 4'h3
`define IK_ENVELOPE_QUERY 4'h4
`define IK_MAX_ENVELOPE 256

// Bit numbers in a QUERY's argument, whose low byte is the token. RELOAD is the first of a bit for
// each ribbon.
`define IK_QUERY_IDENTIFY 8
`define IK_QUERY_FULL_SPEED 9
`define IK_QUERY_RELOAD 16

// Bit numbers in the first word of a head's status, whose low half has a bit for each running tile.
`define IK_HEAD_HAS_LOADED 16
`define IK_HEAD_REJECTED 24

// The top four bits of the first byte of a tile's report, once it has passed the head.
`define IK_TILE_REPORT_SYNC 4'hB

// Where the head's flash holds the tiles' bitstream, and how many bytes the head sends from there.
`define IK_TILE_IMAGE_ADDRESS 147456
`define IK_TILE_IMAGE_BYTES 104448

`endif
