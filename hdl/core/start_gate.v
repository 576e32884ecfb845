// Stops the stream at a start gate until the host opens it, so that several boards start a commit
// together while the next one is already on its way. The host sends the total number of gates that
// it has opened, so a lost or repeated POLL does no harm.

`default_nettype none

module start_gate (
    input wire clk,
    input wire rst,

    input  wire arrive,  // The stream has reached a gate. Only while `ready` is high.
    output reg  ready,   // Low while the stream waits at a gate.

    input wire       set_opened,
    input wire [7:0] new_opened  // Valid with `set_opened`.
);

  reg [7:0] opened, passed;
  reg is_open;

  always @(posedge clk) begin
    if (set_opened) opened <= new_opened;
    is_open <= opened != passed;
    ready <= ready ? !arrive : is_open;
    if (!ready && is_open) passed <= passed + 1'b1;

    if (rst) {opened, passed, is_open, ready} <= 18'd1;
  end

endmodule

`default_nettype wire
