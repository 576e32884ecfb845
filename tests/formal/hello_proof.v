// Five clocks after a HELLO, the stream is empty, and the decoder and all the units that it feeds
// are idle. This holds from any state, even one that cannot be reached from reset.
// Method: induction 6
// Free: receiver uplink

`default_nettype none
`include "proof.vh"

module hello_proof (
    input  wire clk,
    output wire wrong,
    output wire reached
);

  reg [4:0] hellos = 5'd0, mid_command = 5'd0;

  `PEEK(1, hello, \dut.hello )
  `PEEK(16, received, \dut.received )
  `PEEK(1, stream_valid, \dut.stream_valid )
  `PEEK(1, step_valid, \dut.step_valid )
  `PEEK(1, step_ready, \dut.step_ready )
  `PEEK(1, edit_valid, \dut.edit_valid )
  `PEEK(1, want_low, \dut.decoder.want_low )
  `PEEK(1, want_high, \dut.decoder.want_high )
  `PEEK(1, decoding, \dut.decoder.decoding )
  `PEEK(1, passing, \dut.decoder.passing )
  `PEEK(1, generating, \dut.decoder.generating )

  `PEEK(1, patch_ready, \dut.decoder.patch_ready )
  `PEEK(1, patch_addressing, \dut.decoder.patch_addressing )
  `PEEK(1, patch_passing, \dut.decoder.patch_passing )

  wire idle = {want_low, want_high, decoding, passing, generating} == 5'b10000 && received == 0 &&
      !patch_ready && !patch_addressing && !patch_passing && !stream_valid &&
      !step_valid && step_ready && !edit_valid;

  icekeys_core dut (.clk, .rst(1'b0));

  always @(posedge clk) begin
    hellos <= {hellos[3:0], hello};
    mid_command <= {mid_command[3:0], passing && edit_valid};
  end

  assign wrong = hellos[4] && !idle;
  assign reached = hellos[4] && mid_command[4];

endmodule

`default_nettype wire
