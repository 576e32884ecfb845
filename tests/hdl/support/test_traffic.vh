// The bytes that a bench and a stand_in_tile exchange. Each ribbon has its own.

// No byte of a packet is filler, and the top bit says that the packet goes on.
function [7:0] packet_byte(input integer number, input integer index, input goes_on);
  packet_byte = goes_on << 7 | 1 + (index + 7 * number) % 127;
endfunction

function integer report_size(input integer number, input integer serial);
  report_size = 7 + 4 * ((number + 5 * serial) % 16);
endfunction

// The reports have every possible length, and are full of bytes that could confuse a head.
function [7:0] report_byte(input integer number, input integer serial, input integer index);
  if (index == 0) report_byte = `IK_REPORT_SYNC;
  else if (index == 1) report_byte = 8'h30 | (report_size(number, serial) - 7) / 4;
  else if (index == 2) report_byte = serial;
  else if (serial % 4 == 3) report_byte = 8'hFF;
  else if (index % 5 == serial % 5) report_byte = `IK_REPORT_SYNC;
  else if (index % 7 == serial % 7) report_byte = `IK_FILLER;
  else report_byte = 37 * index + 11 * serial + number;
endfunction
