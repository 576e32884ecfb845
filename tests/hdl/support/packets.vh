// Builds packets as the host does. The bench supplies the task send_byte.

reg [7:0] payload[0:1023];
integer payload_length = 0;

// The next packet is cut off before byte `cut_at`, and has one bit of byte `flip_at` flipped.
integer cut_at = -1, flip_at = -1;

task send_packet(input [7:0] kind, input [15:0] first_field, input [15:0] second_field);
  integer n;
  reg [47:0] header;
  reg [31:0] crc;
  reg [7:0] value;
  begin
    header = {second_field, first_field, kind, `IK_PACKET_SYNC};
    crc = 32'hFFFFFFFF;
    for (n = 0; n < payload_length + 10 && n != cut_at; n = n + 1) begin
      value = n < 6 ? header >> 8 * n : n < payload_length + 6 ? payload[n-6] :
          ~crc >> 8 * (n - payload_length - 6);
      if (n > 0 && n < payload_length + 6) crc = crc_step(crc, value);
      send_byte(n == flip_at ? value ^ (8'd1 << below(8)) : value);
    end
    payload_length = 0;
    cut_at = -1;
    flip_at = -1;
  end
endtask

task send_filler(input integer count);
  repeat (count) send_byte(`IK_FILLER);
endtask

task put(input [7:0] value);
  begin
    payload[payload_length] = value;
    payload_length = payload_length + 1;
  end
endtask

task put_word(input [3:0] operation, input [11:0] argument);
  begin
    put(argument[7:0]);
    put({operation, argument[11:8]});
  end
endtask

reg [15:0] stream_offset = 16'd0;

task send_stream;
  reg [15:0] length;
  begin
    length = payload_length;
    send_packet(`IK_PACKET_STREAM, stream_offset, length - 1'b1);
    stream_offset = stream_offset + length;
  end
endtask

function [7:0] byte_of_key(input integer key);
  byte_of_key = 13 * key + 5;
endfunction

task put_byte_for_each_key(input integer first, input integer count);
  integer n;
  begin
    put_word(`IK_COMMAND_FIRST, 0);
    put_word(`IK_COMMAND_LAST, 0);
    put_word(`IK_COMMAND_KEY, 0);
    put_word(`IK_COMMAND_DATA, count - 1);
    for (n = first; n < first + count; n = n + 1) put(byte_of_key(n));
  end
endtask

// Queues a transfer that sends 0x42 and then each key's first byte.
task put_short_transfer(input integer clocks_a_bit, input [3:0] last_row);
  begin
    put_word(`IK_COMMAND_SEEK, 0);
    put_word(`IK_COMMAND_CODE, 8 * 2 - 1);
    put_word(`IK_OP_FORMAT, last_row);
    put_word(`IK_OP_LEAD, clocks_a_bit / 2 - 1);
    put_word(`IK_OP_LOW, clocks_a_bit / 2);
    put_word(`IK_OP_TAIL, 1);
    put_word(`IK_OP_LITERAL, 12'h042);
    put_word(`IK_OP_POINT, 0);
    put_word(`IK_OP_BYTES, 0);
    put_word(`IK_OP_END, 0);
    put_word(`IK_COMMAND_RUN, 1 << `IK_RUN_SWAP);
  end
endtask
