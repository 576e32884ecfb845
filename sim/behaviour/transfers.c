// The behavioural model's sequencer. It runs a sequencer program once for each key, and then once
// more without a key, to find the port's timing after the transfer.
#include "sim/behaviour/model.h"

#define CORE_PERIOD PERIOD_OF_HZ(48000000)

// The real sequencer resumes at most PAUSE_SLACK slots after the end of a pause.
enum { PAUSE_SLACK = 2, MOST_REPLY_BYTES = 32 };

struct pass {
    struct model *model;
    const struct model_port *port;
    struct model_timing timing;
    struct key *key;         // NULL in the pass that only works out the timing.
    unsigned line;           // The key's number within its port.
    unsigned nibble_address; // Where the next BYTES or NIBBLES reads the key's buffer.
    // A TARGET instruction has chosen another key, so this one gets only ones.
    bool is_left_out;
};

static sim_time slot_of(const struct model_timing *timing)
{
    return CORE_PERIOD * (timing->lead + timing->low + timing->tail);
}

// Offers the key the last seven bits of a byte at once, which saves most of the model's time.
// `falls` is the falling edge of the first of them.
static bool takes_rest_of_byte(struct key *key, const struct model_timing *timing, unsigned bits,
                               sim_time falls)
{
    sim_time slot = slot_of(timing);
    key->now = key->clock_fell = falls + 6 * slot;
    key->period = slot;
    if (!key->model->sample_rest_of_byte(key, bits & 0x7F, slot))
        return false;
    key->clock_rose = key->clock_fell + CORE_PERIOD * timing->low;
    return true;
}

// Sends the low `count` bits of `bits`, with the most significant first.
static void send_bits(struct pass *pass, unsigned bits, unsigned count)
{
    struct model_timing *timing = &pass->timing;
    struct key *key = pass->key;
    sim_time slot = slot_of(timing),
             start = timing->now > timing->pause_end ? timing->now : timing->pause_end;
    timing->now = start + slot * count;
    if (!key || (key->model->has_select && !timing->selected))
        return;
    bits |= pass->is_left_out ? ~0U : 0;
    sim_time falls = start + CORE_PERIOD * timing->lead;
    for (sim_time period = timing->permanent ? slot : falls - key->clock_fell; count-- > 0;
         falls += slot, period = slot) {
        key->now = key->clock_fell = falls;
        key->period = period;
        key->model->sample(key, bits >> count & 1, period);
        key->clock_rose = falls + CORE_PERIOD * timing->low;
        if (count == 7 && key->model->sample_rest_of_byte &&
            takes_rest_of_byte(key, timing, bits, falls + slot))
            return;
    }
}

static void send_byte(struct pass *pass, unsigned byte, bool has_even_parity)
{
    unsigned parity = (unsigned)__builtin_parity(byte) ^ !has_even_parity;
    if (pass->timing.framed)
        send_bits(pass, byte << 3 | parity << 2 | 3, 12);
    else
        send_bits(pass, byte, 8);
}

static void send_from_buffer(struct pass *pass, unsigned count, bool as_nibbles)
{
    const struct model_port *port = pass->port;
    for (; count > 0; count--, pass->nibble_address += as_nibbles ? 1 : 2) {
        unsigned at = pass->nibble_address / 2 % (2 * IK_PICTURE_BYTES);
        unsigned byte = at < IK_PICTURE_BYTES ? port->pictures[port->front][pass->line][at]
                                              : port->lights[pass->line][at % 4];
        send_byte(pass, as_nibbles ? byte >> 4 * (pass->nibble_address % 2) & 0x0F : byte, false);
    }
}

// Turns the key's reply straight into records, as if both clock edges had sampled it correctly.
static void listen(struct pass *pass)
{
    struct key *key = pass->key;
    const char *text = key ? key->speech.text : NULL;
    for (int i = 0; text && text[i] && i < MOST_REPLY_BYTES; i++)
        model_add_record(pass->model, (uint32_t)IK_RECORD_REPLY << 28 | 0x101U * (uint8_t)text[i]);
    if (key)
        key->speech = (struct key_speech){.next_step = NEVER};
    else
        model_add_record(pass->model, (uint32_t)IK_RECORD_REPLY_END << 28);
    pass->timing.now += US(500);
}

static void set_select(struct pass *pass, bool selected)
{
    if (pass->key && pass->key->model->has_select && pass->timing.selected && !selected)
        pass->key->model->deselect(pass->key);
    pass->timing.selected = selected;
}

static void change_setting(struct pass *pass, unsigned operation, unsigned argument)
{
    struct model_timing *timing = &pass->timing;
    unsigned *const lengths[] = {&timing->lead, &timing->low, &timing->tail};
    timing->now = timing->now > timing->pause_end ? timing->now : timing->pause_end;
    if (operation == IK_OP_PAUSE) {
        unsigned shift = argument >> IK_PAUSE_LONG & 1 ? IK_PAUSE_LONG_SHIFT : 0;
        timing->pause_end =
            timing->now + slot_of(timing) * (((argument & 0x7FF) << shift) + PAUSE_SLACK);
    } else if (operation == IK_OP_SELECT) {
        set_select(pass, argument & 1);
    } else if (operation >= IK_OP_LEAD && operation <= IK_OP_TAIL) {
        *lengths[operation - IK_OP_LEAD] = argument & 0x3FF;
    } else if (operation == IK_OP_FORMAT) {
        timing->framed = argument >> IK_FORMAT_FRAMED & 1;
        timing->permanent = argument >> IK_FORMAT_PERMANENT & 1;
    } else if (operation == IK_OP_TARGET) {
        pass->is_left_out = argument >> IK_TARGET_ONE & 1 && (argument & 0xFF) != pass->line;
    } else if (operation == IK_OP_LISTEN) {
        listen(pass);
    }
}

static void run_pass(struct pass *pass, size_t entry)
{
    const uint8_t *program = pass->port->program;
    size_t loop_start = 0;
    unsigned loops_left = 0;
    for (size_t at = entry; at < IK_PROGRAM_WORDS;) {
        unsigned operation = program[2 * at + 1] >> 4U;
        unsigned argument = (program[2 * at + 1] & 0x0FU) << 8 | program[2 * at];
        at++;
        if (operation == IK_OP_END)
            return;
        if (operation == IK_OP_LITERAL) {
            send_byte(pass, argument & 0xFF, argument >> IK_LITERAL_EVEN & 1);
        } else if (operation == IK_OP_BYTES || operation == IK_OP_NIBBLES) {
            send_from_buffer(pass, (argument & 0x1FF) + 1, operation == IK_OP_NIBBLES);
        } else if (operation == IK_OP_POINT) {
            pass->nibble_address = argument & 0x3FF;
        } else if (operation == IK_OP_LOOP) {
            loop_start = at;
            loops_left = argument & 0x1FF;
        } else if (operation != IK_OP_NEXT) {
            change_setting(pass, operation, argument);
        } else if (loops_left > 0) {
            loops_left--;
            at = loop_start;
        }
    }
}

void model_run_transfer(struct model *model, unsigned port, unsigned entry, sim_time now)
{
    const struct panel_port *wired = &model->panel->ports[port];
    struct pass start = {model, &model->ports[port], .timing = model->ports[port].timing};
    start.timing.now = now;
    for (unsigned line = 0; line < wired->keys; line++) {
        struct pass pass = start;
        pass.key = model->panel->keys[wired->first_key + line];
        pass.line = line;
        run_pass(&pass, entry);
    }
    run_pass(&start, entry);
    model->ports[port].timing = start.timing;
}
