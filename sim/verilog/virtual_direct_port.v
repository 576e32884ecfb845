// Connects a port whose keys each have their own pin to the simulator's pin vectors. It also models
// the level translators where they drive towards the FPGA. sim/boards/direct.c uses the same bit
// positions.

`default_nettype none

module virtual_direct_port #(
    parameter DATA_LINES = 16
) (
    inout wire [DATA_LINES-1:0] key_data,
    inout wire                  key_clock,
    input wire                  key_select_n,
    input wire                  key_direction,
    input wire                  pads_off,

    output wire clock_jumper_n,
    output wire read_jumper_n,

    input  wire [DATA_LINES+2:0] from_panel,
    output wire [DATA_LINES+3:0] to_panel
);

  assign {key_clock, key_data} = key_direction ? {DATA_LINES + 1{1'bz}} : from_panel[DATA_LINES:0];
  assign {read_jumper_n, clock_jumper_n} = ~from_panel[DATA_LINES+2:DATA_LINES+1];
  assign to_panel = {pads_off, key_direction, key_select_n, key_clock, key_data};

endmodule

`default_nettype wire
