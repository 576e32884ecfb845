// Proves these for the whole core, with any commands, patches and programs, and a HELLO at any
// time:
// - The buffers swap only between transfers.
// - No write goes to the front buffer.
// - The extra bytes, which have no back buffer, do not change during a transfer, unless the host
//   has allowed refreshes.
// Method: induction 12
// Free: intake uplink

`default_nettype none
`include "proof.vh"

module buffers_proof (
    input  wire clk,
    output wire wrong,
    output wire reached
);

  `PEEK(1, swap, \dut.ports[0].port.swap )
  `PEEK(1, running, \dut.ports[0].port.running )
  `PEEK(1, front, \dut.ports[0].port.store.front )
  `PEEK(5, buffer, \dut.ports[0].port.store.buffer )
  `PEEK(16, write_lines, \dut.ports[0].port.store.write_lines )
  `PEEK(1, writes_extra, \dut.ports[0].port.programs.editing )
  `PEEK(1, refresh_allowed, \dut.ports[0].port.starter.refresh_allowed )

  reg [3:0] age = 4'd0;
  reg has_swapped = 1'b0, may_have_refreshed = 1'b0, has_patched = 1'b0;
  wire rst = !age[3];

  icekeys_core dut (.clk, .rst);

  always @(posedge clk) begin
    if (rst) age <= age + 1'b1;
    if (!rst && swap) has_swapped <= 1'b1;
    if (!rst && refresh_allowed) may_have_refreshed <= 1'b1;
  end

  wire writes = |write_lines;
  wire safe = !(swap && running) && !(writes && buffer[0] == front) &&
      !(writes_extra && running && !may_have_refreshed);

  // The lemmas below are proved too. They exclude unreachable states, so that the induction
  // succeeds.
  `PEEK(4, restart_left, \dut.restart_left )
  `PEEK(1, step_valid, \dut.step_valid )
  `PEEK(16, step_is, \dut.step_is )
  `PEEK(16, is, \dut.decoder.is )
  `PEEK(1, want_low, \dut.decoder.want_low )
  `PEEK(1, want_high, \dut.decoder.want_high )
  `PEEK(1, decoding, \dut.decoder.decoding )
  `PEEK(1, passing, \dut.decoder.passing )
  `PEEK(1, generating, \dut.decoder.generating )
  `PEEK(1, want_chunks, \dut.decoder.expander.want_chunks )
  `PEEK(1, want_bytes, \dut.decoder.expander.want_bytes )
  `PEEK(1, addressing, \dut.decoder.expander.addressing )
  `PEEK(1, patching, \dut.decoder.expander.passing )
  `PEEK(1, is_patch, \dut.decoder.patching )
  `PEEK(13, remaining, \dut.decoder.remaining )
  `PEEK(1, has_no_spare, \dut.decoder.out_ready )
  `PEEK(28, spare, \dut.decoder.output_stage.spare )
  `PEEK(1, idle, \dut.editor.idle )
  `PEEK(1, copying, \dut.editor.copying )
  `PEEK(1, fetching, \dut.editor.fetching )
  `PEEK(1, writing, \dut.editor.writing )
  `PEEK(1, picking, \dut.editor.picking )
  `PEEK(1, read_valid, \dut.editor.read_valid )
  `PEEK(9, cursor, \dut.editor.cursor )
  `PEEK(1, edit_read, \dut.ports[0].port.store.edit_read )
  `PEEK(1, edit_read_done, \dut.ports[0].port.store.edit_read_done )
  `PEEK(1, word_for_edit, \dut.ports[0].port.store.word_for_edit )
  `PEEK(1, run_waiting, \dut.ports[0].port.starter.run_waiting )
  `PEEK(1, extra_done, \dut.ports[0].port.extra_done )

  wire [8:0] decoder_state = {
    want_low, want_high, decoding, passing, generating, want_chunks, want_bytes, addressing,
    patching
  };
  wire [7:0] editor_state = {
    idle, fetching, edit_read, edit_read_done, word_for_edit, writing, picking, read_valid
  };
  wire one_command = `AT_MOST_ONE(decoder_state) && (!step_valid || `AT_MOST_ONE(step_is)) &&
      (has_no_spare || `AT_MOST_ONE(spare[27:12])) &&
      (!(passing || generating) || `AT_MOST_ONE(is)) &&
      (!(generating && is_patch) || remaining[12]);
  wire one_edit = `AT_MOST_ONE(editor_state) && !(copying && (idle || picking || read_valid)) &&
      (!run_waiting || idle) && (!writes_extra || (writing && cursor[8] && !extra_done));
  wire lemmas = (restart_left & (restart_left + 1'b1)) == 0 &&
      (restart_left[0] || (one_command && one_edit));

  always @(posedge clk) if (!rst && patching) has_patched <= 1'b1;

  assign wrong = age > 8 || (!rst && !(safe && lemmas));
  assign reached = has_swapped && running && writes && has_patched;

endmodule

`default_nettype wire
