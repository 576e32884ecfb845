// Carries out the commands of the stream, as the gateware's decoder and buffer editor do. A command
// runs in no time, once all of its bytes have arrived and it has nothing else to wait for.
#include "sim/behaviour/model.h"

#include <string.h>

// Reads ahead in the stream without consuming it, since a command may not have arrived in full.
struct reader {
    const struct model_session *session;
    uint16_t at;
    bool has_run_out;
};

static uint8_t next_byte(struct reader *reader)
{
    reader->has_run_out |= reader->at == reader->session->received;
    return reader->has_run_out ? 0 : reader->session->stream[reader->at++];
}

static void skip(struct reader *reader, unsigned count)
{
    reader->has_run_out |= (uint16_t)(reader->session->received - reader->at) < count;
    reader->at = reader->has_run_out ? reader->session->received : (uint16_t)(reader->at + count);
}

static struct model_port *chosen_port(struct model *model)
{
    return &model->ports[model->session.editor.port];
}

static void choose_key(struct model *model, unsigned key)
{
    struct model_editor *editor = &model->session.editor;
    editor->row = key / model->build.data_lines % model->build.rows;
    editor->read_data_line = key % model->build.data_lines;
    editor->data_line_mask = 1U << editor->read_data_line;
}

// Advances the cursor within its window. Returns true if it wrapped round to the first byte.
static bool step_cursor(struct model_editor *editor)
{
    bool was_last = editor->cursor == editor->last;
    editor->cursor = was_last ? editor->first : (editor->cursor + 1) % (2 * IK_PICTURE_BYTES);
    return was_last;
}

static void write_byte(struct model *model, uint8_t byte)
{
    struct model_editor *editor = &model->session.editor;
    struct model_port *port = chosen_port(model);
    unsigned data_lines = model->build.data_lines;
    for (unsigned left = editor->data_line_mask; left; left &= left - 1) {
        unsigned key = editor->row * data_lines + (unsigned)__builtin_ctz(left);
        if (editor->cursor < IK_PICTURE_BYTES)
            port->pictures[!port->front][key][editor->cursor] = byte;
        else
            port->lights[key][editor->cursor % 4] = byte;
    }
    memmove(editor->history, editor->history + 1, sizeof editor->history - 1);
    editor->history[sizeof editor->history - 1] = byte;
    if (step_cursor(editor)) {
        unsigned carry = editor->data_line_mask >> (data_lines - 1);
        editor->data_line_mask = (editor->data_line_mask << 1 | carry) % (1U << data_lines);
        editor->row = (editor->row + carry) % model->build.rows;
    }
}

// Carries out a COPY, into the back buffer. The argument's low four bits give the memory row to
// copy from.
static void copy(struct model *model, unsigned argument)
{
    struct model_editor *editor = &model->session.editor;
    struct model_port *port = chosen_port(model);
    unsigned from = port->front ^ (argument >> IK_COPY_FROM_BACK & 1);
    unsigned from_key = argument % 16 % model->build.rows * model->build.data_lines;
    do {
        for (unsigned left = editor->data_line_mask; left && editor->cursor < IK_PICTURE_BYTES;
             left &= left - 1) {
            unsigned data_line = (unsigned)__builtin_ctz(left);
            port->pictures[!port->front][editor->row * model->build.data_lines + data_line]
                          [editor->cursor] =
                port->pictures[from][from_key + data_line][editor->cursor];
        }
    } while (!step_cursor(editor));
}

// Applies a PATCH. If `model` is NULL, this only moves the reader to the end of the patch.
static void patch(struct model *model, struct reader *reader, unsigned argument)
{
    if (model)
        choose_key(model, argument & 0xFF);
    for (unsigned quarters = argument >> IK_PATCH_QUARTERS; quarters; quarters &= quarters - 1) {
        for (unsigned chunks = next_byte(reader); chunks; chunks &= chunks - 1) {
            int chunk = 8 * __builtin_ctz(quarters) + __builtin_ctz(chunks);
            unsigned bytes = next_byte(reader);
            if (!model)
                skip(reader, (unsigned)__builtin_popcount(bytes));
            for (; model && bytes; bytes &= bytes - 1) {
                uint8_t value = next_byte(reader);
                struct model_editor *editor = &model->session.editor;
                editor->first = editor->cursor = (unsigned)(8 * chunk + __builtin_ctz(bytes));
                write_byte(model, value);
            }
        }
    }
}

// Carries out a READ or RECALL. Returns false if the queue of records is full, and the next call
// then continues the command.
static bool read_back(struct model *model, unsigned command, unsigned count)
{
    struct model_editor *editor = &model->session.editor;
    const struct model_port *port = chosen_port(model);
    const uint8_t *front =
        port->pictures[port->front][editor->row * model->build.data_lines + editor->read_data_line];
    for (; editor->reads_done < count; editor->reads_done++) {
        if (!model_has_record_room(model))
            return false;
        if (command == IK_COMMAND_RECALL) {
            model_add_record(
                model, model->saved_state[editor->address++ % model->build.saved_state_bytes]);
        } else {
            model_add_record(model, front[editor->cursor % IK_PICTURE_BYTES]);
            step_cursor(editor);
        }
    }
    editor->reads_done = 0;
    return true;
}

// Carries out a RUN. run_command() has already waited until the port is idle, which is all that
// ONLY_WAIT asks for. The argument's low byte is the address of the sequencer program to start.
static void run(struct model *model, unsigned argument, sim_time now)
{
    struct model_port *port = chosen_port(model);
    port->may_refresh = argument >> IK_RUN_ALLOW_REFRESH & 1;
    if (argument >> IK_RUN_ONLY_WAIT & 1)
        return;
    port->front ^= argument >> IK_RUN_SWAP & 1;
    port->refreshing = false;
    model->session.transfers++;
    model->in_use = true;
    if (!model->build.is_instant)
        model_run_transfer(model, model->session.editor.port, argument & 0xFF, now);
}

// Carries out a DATA, REPEAT, CODE or SAVE of `count` bytes.
static void take_bytes(struct model *model, struct reader *reader, unsigned command, unsigned count)
{
    struct model_editor *editor = &model->session.editor;
    while (count-- > 0) {
        if (command == IK_COMMAND_CODE) {
            uint8_t byte = next_byte(reader);
            if (editor->address++ < 2 * IK_PROGRAM_WORDS)
                chosen_port(model)->program[editor->address - 1] = byte;
        } else if (command == IK_COMMAND_SAVE) {
            model->saved_state[editor->address++ % model->build.saved_state_bytes] =
                next_byte(reader);
        } else {
            write_byte(model, command == IK_COMMAND_DATA ? next_byte(reader) : editor->history[0]);
        }
    }
}

// Carries out the commands that only store their argument. The default case is REFRESH.
static void set(struct model *model, unsigned command, unsigned argument, sim_time now)
{
    struct model_editor *editor = &model->session.editor;
    switch (command) {
    case IK_COMMAND_PORT:
        editor->port = argument % 4 < model->build.ports ? argument % 4 : 0;
        break;
    case IK_COMMAND_KEY:
        choose_key(model, argument & 0xFF);
        break;
    case IK_COMMAND_DATA_LINES:
        editor->data_line_mask = argument >> IK_DATA_LINES_UPPER & 1
                                     ? (argument & 0xFF) << 8 | (editor->data_line_mask & 0xFF)
                                     : argument & 0xFF;
        editor->data_line_mask %= 1U << model->build.data_lines;
        break;
    case IK_COMMAND_FIRST:
        editor->first = editor->cursor = argument % (2 * IK_PICTURE_BYTES);
        break;
    case IK_COMMAND_LAST:
        editor->last = argument % (2 * IK_PICTURE_BYTES);
        break;
    case IK_COMMAND_SEEK:
        editor->address = argument;
        break;
    case IK_COMMAND_DEBOUNCE:
        model->session.lockout = argument;
        break;
    default:
        chosen_port(model)->refresh_period = US(IK_REFRESH_US) * (argument + 1);
        chosen_port(model)->refreshed = now;
    }
}

// Moves the reader past the bytes that follow a command's word. Returns false if some have not
// come.
static bool skip_bytes(struct reader *reader, unsigned command, unsigned argument)
{
    if (command == IK_COMMAND_PATCH)
        patch(NULL, reader, argument);
    if (command == IK_COMMAND_DATA || command == IK_COMMAND_CODE || command == IK_COMMAND_SAVE)
        skip(reader, argument + 1);
    return !reader->has_run_out;
}

// Runs the next command. Returns false if that command has to wait.
static bool run_command(struct model *model, sim_time now)
{
    struct model_session *session = &model->session;
    struct reader reader = {session, session->consumed, false};
    unsigned word = next_byte(&reader);
    word |= (unsigned)next_byte(&reader) << 8;
    unsigned command = word >> 12, argument = word & 0xFFF;
    bool writes = command == IK_COMMAND_DATA || command == IK_COMMAND_REPEAT;
    bool needs_idle_port =
        command == IK_COMMAND_RUN || (writes && session->editor.last >= IK_PICTURE_BYTES);
    bool patches = command == IK_COMMAND_PATCH && argument >> IK_PATCH_QUARTERS;
    struct reader after = reader;
    if (!skip_bytes(&after, command, argument) ||
        (needs_idle_port && chosen_port(model)->timing.now > now))
        return false;

    if (model->build.is_instant && (patches || writes || command == IK_COMMAND_COPY))
        reader = after;
    else if (patches)
        patch(model, &reader, argument);
    else if (writes || command == IK_COMMAND_CODE || command == IK_COMMAND_SAVE)
        take_bytes(model, &reader, command, argument + 1);
    else if (command == IK_COMMAND_COPY)
        copy(model, argument);
    else if (command == IK_COMMAND_RUN)
        run(model, argument, now);
    else if (command != IK_COMMAND_READ && command != IK_COMMAND_RECALL)
        set(model, command, argument, now);
    else if (!read_back(model, command, argument + 1))
        return false;
    session->consumed = reader.at;
    return true;
}

void model_run_commands(struct model *model, sim_time now)
{
    for (unsigned number = 0; number < model->build.ports; number++) {
        struct model_port *port = &model->ports[number];
        if (port->may_refresh && port->timing.now <= now &&
            now >= port->refreshed + port->refresh_period) {
            port->refreshing = true;
            model_run_transfer(model, number, IK_REFRESH_ENTRY, now);
            port->refreshed = port->timing.now;
        }
    }
    while (run_command(model, now)) {
    }
}
