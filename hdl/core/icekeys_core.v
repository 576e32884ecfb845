// The core is everything between a board's link and its pin drivers. The intake checks packets, and
// the decoder splits their commands into steps, each of which touches at most one byte. The buffer
// editor, the ports and the saved state carry out the steps. The uplink reports back to the host.
// The core depends on no board, vendor cell or key family.

`default_nettype none
`include "protocol.vh"

module icekeys_core #(
    // The IK_BOARD number and the IK_FEATURE bits, for the IDENTITY report.
    parameter [7:0] BOARD = 8'd0,
    parameter [7:0] FEATURES = 8'd0,
    parameter CLOCK_MHZ = 48,
    // The number of ports, of data lines in each port, and of keys on each line. ROWS counts memory
    // rows, and has nothing to do with how the keys are laid out.
    parameter PORTS = 1,
    parameter DATA_LINES = 16,
    parameter ROWS = 1,
    // The bits that one key has in a memory word: see frame_store.
    parameter SLICE_BITS = 4,
    // On a link without back-pressure, the FIFO must cover a USB round trip.
    parameter FIFO_BYTES = 8192,
    parameter MAX_PAYLOAD = `IK_MAX_PAYLOAD,
    parameter SAVED_STATE_BYTES = 512
) (
    input wire clk,
    input wire rst,  // Must last at least 8 clocks, to flush the pipelines.

    // The link.
    input  wire       rx_valid,
    output wire       rx_ready,
    input  wire [7:0] rx_data,
    output wire       tx_valid,
    input  wire       tx_ready,
    output wire [7:0] tx_data,
    input  wire       second_valid,  // Used only with IK_FEATURE_SECOND_LANE.
    input  wire [7:0] second_data,

    // Each port's jumpers, synchronous to `clk`. The clock jumper says that the keys are
    // ScreenKeys, which need a clock from power-up. The read jumper says that the level translators
    // can reverse their direction for a key's reply.
    input wire [PORTS-1:0] clock_jumper,
    input wire [PORTS-1:0] read_jumper,

    // To the 74HC165s.
    output wire switch_load_n,
    output wire switch_clock,
    input  wire switch_data,

    // To each port's pin driver, in hdl/pins. `pin_shift` hands over one memory row's bits in
    // `pin_data`, `pin_latch` puts them on the data lines, and `pin_pace` sets a wall's shift rate.
    // line_scanner gives their timing. `pin_clock` is the key clock, and `pin_select` is high to
    // select NKK keys. `pin_release` tells the driver to stop driving the clock and data lines, so
    // that an E3 key can reply on them. The last two inputs carry that reply.
    output wire [           PORTS-1:0] pin_shift,
    output wire [PORTS*DATA_LINES-1:0] pin_data,
    output wire [           PORTS-1:0] pin_latch,
    output wire [         2*PORTS-1:0] pin_pace,
    output wire [           PORTS-1:0] pin_clock,
    output wire [           PORTS-1:0] pin_select,
    output wire [           PORTS-1:0] pin_release,
    input  wire [           PORTS-1:0] pin_reply_clock,
    input  wire [PORTS*DATA_LINES-1:0] pin_reply_data
);

  localparam BACK_PRESSURE = FEATURES[`IK_FEATURE_BACK_PRESSURE];
  // The stream stops at a start gate, so the host must open the gate from outside the stream, with
  // a POLL packet. On a link with back-pressure, that POLL could be stuck behind stream bytes that
  // wait for room, so such a link has no start gate.
  localparam [7:0] OWN_FEATURES =
      8'd1 << `IK_FEATURE_PATCH | {7'd0, !BACK_PRESSURE} << `IK_FEATURE_GATE;
  // The FIFO's `full` lags the writes by a few clocks, so it rises this many bytes early.
  localparam FIFO_SLACK = 8;
  // The credit is lower by as much again, so a host that keeps within it never makes `full` rise.
  localparam [31:0] CREDIT = FIFO_BYTES - 2 * FIFO_SLACK;
  localparam [31:0] CLOCK_KHZ = 1000 * CLOCK_MHZ;
  // These two are words of the IDENTITY report.
  localparam [31:0] SHAPE = PORTS + (DATA_LINES << 8) + (ROWS << 16);
  localparam [31:0] MEMORY = MAX_PAYLOAD + (SAVED_STATE_BYTES << 16);

  generate
    if (PORTS < 1 || PORTS > 4 || 2 * MAX_PAYLOAD > FIFO_BYTES ||
        SAVED_STATE_BYTES > 4096) begin : check
      PORTS_or_a_memory_size_is_out_of_range stop ();
    end
  endgenerate

  // ---- From packets to steps

  wire hello, poll, new_token, link_changed, second_joined;
  wire [7:0] records_taken, gates_opened, token, rejected;
  wire [15:0] received, consumed;
  wire stream_valid, stream_ready, step_valid, step_ready;
  wire [7:0] stream_data;
  wire [15:0] step_is;
  wire [11:0] step_argument;

  // A HELLO causes a restart, which discards whatever the last host left unfinished. The restart
  // lasts longer than a read of the frame store. It is also active from reset until the first
  // HELLO, because a host that has not noticed the reset would send the middle of its stream.
  reg greeted;
  reg [3:0] restart_left;
  wire restart = restart_left[0];

  always @(posedge clk) begin
    greeted <= !rst && (greeted || hello);
    restart_left <= rst || hello || !greeted ? 4'b1111 : restart_left >> 1;
  end

  stream_intake #(
      .FIFO_BYTES(FIFO_BYTES),
      .FIFO_SLACK(FIFO_SLACK),
      .MAX_PAYLOAD(MAX_PAYLOAD),
      .BACK_PRESSURE(BACK_PRESSURE),
      .SECOND_LANE(FEATURES[`IK_FEATURE_SECOND_LANE])
  ) intake (
      .clk          (clk),
      .rst          (rst),
      .restart      (restart),
      .rx_valid     (rx_valid),
      .rx_ready     (rx_ready),
      .rx_data      (rx_data),
      .second_valid (second_valid),
      .second_data  (second_data),
      .stream_valid (stream_valid),
      .stream_ready (stream_ready),
      .stream_data  (stream_data),
      .hello        (hello),
      .poll         (poll),
      .records_taken(records_taken),
      .gates_opened (gates_opened),
      .token        (token),
      .new_token    (new_token),
      .changed      (link_changed),
      .rejected     (rejected),
      .second_joined(second_joined),
      .received     (received),
      .consumed     (consumed)
  );

  command_decoder decoder (
      .clk          (clk),
      .rst          (restart),
      .in_valid     (stream_valid),
      .in_ready     (stream_ready),
      .in_data      (stream_data),
      .step_valid   (step_valid),
      .step_ready   (step_ready),
      .step_is      (step_is),
      .step_argument(step_argument)
  );

  // ---- The units that carry out steps, strictly in order

  wire [PORTS-1:0] port_ready, port_started, port_busy;
  wire editor_ready, saved_state_ready, gate_ready;
  wire [7:0] read_back, recalled;
  wire [31:0] now;
  wire tick_64_us, tick_128_us, tick_8192_us;

  // The sources of records, with the most urgent first: each port's replies, the switches, bytes
  // read from the buffers, and bytes of the saved state.
  localparam SWITCHES = PORTS, BUFFERS = PORTS + 1, SAVED = PORTS + 2, SOURCES = SAVED + 1;
  wire [SOURCES-1:0] source_valid, source_ready;
  wire [32*SOURCES-1:0] source_records;

  localparam [3:0] PORT_EXISTS = 4'b1111 >> 4 - PORTS;
  reg [1:0] port_number;
  wire [PORTS-1:0] port_chosen = PORTS == 1 ? 1 : 1 << port_number;
  reg [11:0] address;

  assign step_ready = &port_ready && editor_ready && saved_state_ready && gate_ready;
  wire step = step_valid && step_ready;
  wire moves_address = step_is[`IK_COMMAND_CODE] || step_is[`IK_COMMAND_SAVE] ||
      step_is[`IK_COMMAND_RECALL];

  always @(posedge clk) begin
    if (restart) port_number <= 2'd0;
    else if (step && step_is[`IK_COMMAND_PORT] && PORT_EXISTS[step_argument[1:0]])
      port_number <= step_argument[1:0];

    if (step && step_is[`IK_COMMAND_SEEK]) address <= step_argument;
    else if (step && moves_address) address <= address + 1'b1;
  end

  start_gate gate (
      .clk       (clk),
      .rst       (restart),
      .arrive    (!BACK_PRESSURE && step && step_is[`IK_COMMAND_PORT] &&
                   step_argument[`IK_PORT_GATE]),
      .ready     (gate_ready),
      .set_opened(poll),
      .new_opened(gates_opened)
  );

  localparam WORD_BITS = DATA_LINES * SLICE_BITS;
  wire edit_valid, edit_write, edit_front;
  wire [3:0] edit_row;
  wire [9:0] edit_address;
  wire [DATA_LINES-1:0] edit_lines;
  wire [WORD_BITS-1:0] edit_word;
  wire [PORTS-1:0] edit_readies, words_for_edit;
  wire [PORTS*WORD_BITS-1:0] words;
  reg [WORD_BITS-1:0] word;
  integer source;

  always @* begin
    word = words[WORD_BITS-1:0];
    for (source = 1; source < PORTS; source = source + 1)
    if (port_chosen[source]) word = words[WORD_BITS*source+:WORD_BITS];
  end

  assign source_records[32*BUFFERS+:32] = {`IK_RECORD_BYTE, 20'd0, read_back};

  buffer_editor #(
      .DATA_LINES(DATA_LINES),
      .SLICE_BITS(SLICE_BITS)
  ) editor (
      .clk          (clk),
      .rst          (restart),
      .step_valid   (step_valid),
      .step         (step),
      .ready        (editor_ready),
      .step_is      (step_is),
      .step_argument(step_argument),
      .edit_valid   (edit_valid),
      .edit_ready   (|(edit_readies & port_chosen)),
      .edit_write   (edit_write),
      .edit_front   (edit_front),
      .edit_row     (edit_row),
      .edit_address (edit_address),
      .edit_lines   (edit_lines),
      .edit_word    (edit_word),
      .word         (word),
      .word_for_edit(|words_for_edit),
      .read_valid   (source_valid[BUFFERS]),
      .read_ready   (source_ready[BUFFERS]),
      .read_data    (read_back)
  );

  genvar index;
  generate
    for (index = 0; index < PORTS; index = index + 1) begin : ports
      key_port #(
          .DATA_LINES(DATA_LINES),
          .ROWS(ROWS),
          .SLICE_BITS(SLICE_BITS)
      ) port (
          .clk            (clk),
          .rst            (rst),
          .restart        (restart),
          .clock_jumper   (clock_jumper[index]),
          .slow_tick      (tick_64_us),
          .refresh_tick   (tick_8192_us),
          .step           (step && port_chosen[index]),
          .ready          (port_ready[index]),
          .step_is        (step_is),
          .step_argument  (step_argument),
          .step_address   (address[8:0]),
          .started        (port_started[index]),
          .busy           (port_busy[index]),
          .edit_valid     (edit_valid && port_chosen[index]),
          .edit_ready     (edit_readies[index]),
          .edit_write     (edit_write),
          .edit_front     (edit_front),
          .edit_row       (edit_row),
          .edit_address   (edit_address),
          .edit_lines     (edit_lines),
          .edit_word      (edit_word),
          .word           (words[WORD_BITS*index+:WORD_BITS]),
          .word_for_edit  (words_for_edit[index]),
          .reply_valid    (source_valid[index]),
          .reply_ready    (source_ready[index]),
          .reply_record   (source_records[32*index+:32]),
          .pin_shift      (pin_shift[index]),
          .pin_data       (pin_data[DATA_LINES*index+:DATA_LINES]),
          .pin_latch      (pin_latch[index]),
          .pin_pace       (pin_pace[2*index+:2]),
          .pin_clock      (pin_clock[index]),
          .pin_select     (pin_select[index]),
          .pin_release    (pin_release[index]),
          .pin_reply_clock(pin_reply_clock[index]),
          .pin_reply_data (pin_reply_data[DATA_LINES*index+:DATA_LINES])
      );
    end
  endgenerate

  assign source_records[32*SAVED+:32] = {`IK_RECORD_BYTE, 20'd0, recalled};

  saved_state #(
      .BYTES(SAVED_STATE_BYTES)
  ) saved (
      .clk       (clk),
      .rst       (restart),
      .write     (step && step_is[`IK_COMMAND_SAVE]),
      .recall    (step && step_is[`IK_COMMAND_RECALL]),
      .ready     (saved_state_ready),
      .address   (address[$clog2(SAVED_STATE_BYTES)-1:0]),
      .write_data(step_argument[7:0]),
      .read_valid(source_valid[SAVED]),
      .read_ready(source_ready[SAVED]),
      .read_data (recalled)
  );

  // ---- Switches

  wire sample, closed;
  wire [7:0] switch_number;

  switch_scanner #(
      .SWITCHES(PORTS * DATA_LINES * ROWS)
  ) scanner (
      .clk          (clk),
      .rst          (rst),
      .start        (tick_128_us),
      .switch_load_n(switch_load_n),
      .switch_clock (switch_clock),
      .switch_data  (switch_data),
      .sample       (sample),
      .number       (switch_number),
      .closed       (closed)
  );

  debouncer debouncer (
      .clk         (clk),
      .rst         (restart),
      .set_lockout (step_valid && step_is[`IK_COMMAND_DEBOUNCE]),
      .new_lockout (step_argument),
      .scan_begins (tick_128_us),
      .sample      (sample),
      .number      (switch_number),
      .closed      (closed),
      .now         (now[`IK_SWITCH_TIME_BITS-1:0]),
      .record_valid(source_valid[SWITCHES]),
      .record_ready(source_ready[SWITCHES]),
      .record      (source_records[32*SWITCHES+:32])
  );

  // ---- Reports to the host

  wire [7:0] jumpers = {{8 - PORTS{1'b0}}, clock_jumper} << `IK_JUMPER_CLOCK |
      {{8 - PORTS{1'b0}}, read_jumper} << `IK_JUMPER_READ;

  wire [127:0] identity = {
    MEMORY,
    {CREDIT[15:0], CLOCK_KHZ[15:0]},
    {jumpers, SHAPE[23:0]},
    {FEATURES | OWN_FEATURES, BOARD, `IK_GATEWARE_VERSION, `IK_PROTOCOL_VERSION}
  };

  microsecond_clock #(
      .CLOCK_MHZ(CLOCK_MHZ)
  ) board_time (
      .clk         (clk),
      .rst         (rst),
      .now         (now),
      .tick_64_us  (tick_64_us),
      .tick_128_us (tick_128_us),
      .tick_8192_us(tick_8192_us)
  );

  uplink #(
      .PORTS  (PORTS),
      .SOURCES(SOURCES)
  ) uplink (
      .clk           (clk),
      .rst           (rst),
      .restart       (restart),
      .greeted       (greeted),
      .hello         (hello),
      .poll          (poll),
      .link_changed  (link_changed),
      .second_joined (second_joined),
      .token         (token),
      .new_token     (new_token),
      .records_taken (records_taken),
      .rejected      (rejected),
      .received      (received),
      .consumed      (consumed),
      .identity      (identity),
      .now           (now),
      .port_started  (port_started),
      .port_busy     (port_busy),
      .source_valid  (source_valid),
      .source_ready  (source_ready),
      .source_records(source_records),
      .tx_valid      (tx_valid),
      .tx_ready      (tx_ready),
      .tx_data       (tx_data)
  );

endmodule

`default_nettype wire
