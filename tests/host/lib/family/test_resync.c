// Each family's resynchronisation, against a key whose command broke off at any bit.
#include "generated/protocol.h"
#include "lib/family/family.h"
#include "tests/support/probe.h"

enum { MOST_BITS = 12 * 300 };

struct bits {
    size_t count;
    bool levels[MOST_BITS];
};

static void add_word(struct bits *bits, bool framed, uint8_t top_bit_first, bool even_parity)
{
    unsigned parity = __builtin_parity(top_bit_first) ^ !even_parity;
    unsigned word = framed ? top_bit_first << 3 | parity << 2 | 3 : top_bit_first;
    for (int bit = framed ? 11 : 7; bit >= 0; bit--)
        bits->levels[bits->count++] = word >> bit & 1;
}

// `start` is in hexadecimal. Random arguments follow it, within `mask`.
static struct bits command_of(bool framed, const char *start, unsigned arguments, unsigned mask)
{
    struct bits bits = {0};
    if (framed)
        add_word(&bits, true, 0x00, true);
    for (char *end = NULL; *start; start = end) {
        uint8_t byte = (uint8_t)strtoul(start, &end, 16);
        add_word(&bits, framed, framed ? ik_mirror(byte) : byte, false);
    }
    while (arguments-- > 0)
        add_word(&bits, framed, (uint8_t)(random_below(256) & mask), false);
    add_word(&bits, framed, framed ? ik_mirror(0xAA) : 0x43, true);
    return bits;
}

static void send_bits(struct probe *probe, const struct bits *bits, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        probe_bit(probe, bits->levels[i]);
        require(!probe->key->speech.text, "the key takes something for a read");
    }
}

static void run_program(struct probe *probe, const struct ik_program *program)
{
    for (unsigned at = 0, loop_start = 0, rounds_left = 0; at < program->length; at++) {
        unsigned operation = program->words[at] >> 12, argument = program->words[at] & 0xFFF;
        if (operation == IK_OP_LITERAL) {
            static struct bits word;
            word.count = 0;
            add_word(&word, program->slot.framed, argument & 0xFF, argument >> IK_LITERAL_EVEN);
            send_bits(probe, &word, word.count);
        } else if (operation == IK_OP_PAUSE && program->slot.framed) {
            while (argument-- > 0)
                probe_bit(probe, true);
        } else if (operation == IK_OP_PAUSE) {
            probe_wait(probe, argument * probe->key->model->timing.shortest_period);
        } else if (operation == IK_OP_LOOP) {
            loop_start = at, rounds_left = argument;
        } else {
            assert_int_equal(operation, IK_OP_NEXT);
            at = rounds_left-- > 0 ? loop_start : at;
        }
    }
}

static const struct {
    const char *family, *start;
    unsigned arguments, mask;
} COMMANDS[] = {
    {"sb6432", "47 7F FF", 256, 0xFF}, {"sb6432", "40 00 00 00", 20, 0x0F},
    {"sb6432", "41", 1, 0x3F},         {"sb6432", "42", 3, 0x7F},
    {"sb6432", "47 01 E0", 0, 0},      {"sb6432", "47 02 1F", 0, 0},
    {"sb6432", "47 00", 0, 0},         {"sd3624", "47 7F FF", 288, 0x0F},
    {"sd3624", "48", 9, 0x7F},         {"sd3624", "47 01 7F", 0, 0},
    {"rgb16", "80", 64, 0xFF},         {"rgb16", "EF 02 05", 0, 0},
    {"lc24", "80", 108, 0xFF},         {"lc24", "ED", 1, 0xFF},
};

static void the_next_command_is_understood(void **state)
{
    struct ik_settings settings;
    struct ik_error error;
    assert_int_equal(ik_settings_init(&settings, *state, strlen(*state), &error), ICEKEYS_OK);
    bool framed = settings.family->framed;
    struct ik_program resync = {.slot = ik_slot_for((struct ik_slot_request){
                                    48000000, settings.clock_hz, 1, 0, framed, framed})};
    settings.family->emit_resync(&resync, &settings);

    for (size_t i = 0; i < IK_COUNT(COMMANDS); i++) {
        if (strcmp(COMMANDS[i].family, *state) != 0)
            continue;
        struct bits command =
            command_of(framed, COMMANDS[i].start, COMMANDS[i].arguments, COMMANDS[i].mask);
        for (size_t cut = 0; cut <= command.count; cut++) {
            struct probe *probe = probe_start(*state, (struct key_options){0});
            send_bits(probe, &command, cut);
            run_program(probe, &resync);
            if (cut == 0)
                assert_accepted(probe);

            probe->log = (struct violations){0};
            uint64_t color_changes = probe->key->color_changes;
            probe_send(probe, framed ? "00e ED 00 AAe 00e ED 04 AAe" : "47 00 42 00 7F 00 43");
            require(probe->log.count == 0, "%s, cut at bit %zu: %s", COMMANDS[i].start, cut,
                    probe->log.first);
            require(probe->key->color_changes > color_changes,
                    "%s, cut at bit %zu: the colour is lost", COMMANDS[i].start, cut);
        }
    }
}

int main(void)
{
    // NKK keys are left out, because their select line alone resynchronises them.
    const struct CMUnitTest tests[] = {
        TEST_WITH(the_next_command_is_understood, "sb6432"),
        TEST_WITH(the_next_command_is_understood, "sd3624"),
        TEST_WITH(the_next_command_is_understood, "rgb16"),
        TEST_WITH(the_next_command_is_understood, "lc24"),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
