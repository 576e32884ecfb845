// Compares the check of raw bytes with the key models: it must pass what they accept, and no more.
#include "lib/family/family.h"
#include "tests/support/probe.h"

// Each command is the hexadecimal bytes of `start`, followed by `zeros` bytes of 00.
static const struct command {
    const char *family, *start;
    size_t zeros;
} COMMANDS[] = {
    {"sb6432", "40 01 0F 0C", 4}, {"sb6432", "40 00 00 00", 9}, {"sb6432", "41 15", 0},
    {"sb6432", "42 7F 0A 00", 0}, {"sb6432", "42 00 09 00", 0}, {"sb6432", "47 00", 0},
    {"sb6432", "47 01 E0", 0},    {"sb6432", "47 02 1F", 0},    {"sb6432", "47 7F FF", 256},
    {"sd3624", "40 01 01 08", 8}, {"sd3624", "40 00 00 03", 4}, {"sd3624", "47 01 F0", 0},
    {"sd3624", "48 7F 0A 00", 6}, {"sd3624", "47 7F FF", 288},  {"sd3624", "48 00 00 00 01", 5},
    {"nkk64x32", "40 FF", 0},     {"nkk64x32", "41 1F", 0},     {"nkk64x32", "5E 03", 0},
    {"nkk64x32", "FF 55", 256},   {"rgb16", "80", 64},          {"rgb16", "ED 27", 0},
    {"rgb16", "EE A0", 0},        {"rgb16", "EF 02 05", 0},     {"lc24", "80", 108},
    {"lc24", "ED FF", 0},         {"lc24", "EE C8", 0},         {"lc24", "EF 07 00", 0},
};

struct bytes {
    size_t count;
    uint8_t values[ICEKEYS_MAX_RAW_BYTES];
};

static struct bytes bytes_of(const struct command *command)
{
    struct bytes bytes = {0};
    const char *text = command->start;
    for (char *end = NULL; *text; text = end)
        bytes.values[bytes.count++] = (uint8_t)strtoul(text, &end, 16);
    bytes.count += command->zeros;
    return bytes;
}

static bool passes_guard(const struct ik_settings *settings, const struct bytes *bytes)
{
    const struct ik_family *family = settings->family;
    struct ik_slot slot = ik_slot_for((struct ik_slot_request){
        .board_hz = 48000000, .hz = family->top_hz, .rows = 1, .framed = family->framed});
    static struct ik_raw raw;
    struct ik_error error;
    raw.count = 0;
    return family->check_raw(settings, &slot, bytes->values, bytes->count, &raw, &error) ==
           ICEKEYS_OK;
}

static void send_to_screenkey(struct probe *probe, const struct bytes *bytes)
{
    probe_send(probe, probe->key->model == &key_rgb16 ? "00e EF 02 05 AAe" : "00e EF 07 00 AAe");
    probe_send(probe, "00e EE C8 AAe 00e");
    for (size_t i = 0; i < bytes->count; i++)
        probe_word(probe, bytes->values[i], false);
    probe_send(probe, "AAe 00e 80 00 AAe");
}

// Sends the bytes with generous pauses. An E3 key then gets a command that it would reject if it
// had lost its place.
static void send_to_other_key(struct probe *probe, const struct bytes *bytes)
{
    bool is_nkk = probe->key->model->has_select;
    if (is_nkk)
        probe_select(probe, true);
    for (size_t i = 0; i < bytes->count && !probe->key->speech.text; i++) {
        probe_byte(probe, bytes->values[i]);
        probe_wait(probe, US(60));
    }
    if (!is_nkk && !probe->key->speech.text) {
        probe_byte(probe, 0x43);
        probe_wait(probe, US(60));
        probe_send(probe, "42 00 00 00 43");
    }
}

// What is wrong with the bytes, or "".
static const char *objection_to(const struct ik_family *family, const struct bytes *bytes)
{
    struct probe *probe = probe_start(family->name, (struct key_options){0});
    (family->framed ? send_to_screenkey : send_to_other_key)(probe, bytes);
    return probe->key->speech.text ? "the key begins to answer" : probe->log.first;
}

static void compare(const struct ik_settings *settings, const struct bytes *bytes,
                    bool may_be_stricter, const char *what)
{
    const char *objection = objection_to(settings->family, bytes);
    if (passes_guard(settings, bytes))
        require(!objection[0], "%s reaches the key: %s", what, objection);
    else
        require(objection[0] || may_be_stricter, "%s is refused, but does no harm", what);
}

// The check may be stricter than an E3 model. The model skips leading 1 bits, so a byte with its
// top bit set may happen to leave a valid command.
static void try_every_value(const struct ik_settings *settings, const struct command *command,
                            size_t at)
{
    bool is_e3 = settings->family->features & IK_HAS_E3_COMMANDS;
    struct bytes bytes = bytes_of(command);
    bool is_pixel = bytes.count > 16 && at >= 3;
    for (unsigned value = 0; value < 256; value += is_pixel ? 15 : 1) {
        bytes.values[at] = (uint8_t)value;
        compare(settings, &bytes, is_e3 && (at < 2 || value > 0x3F),
                text_of("%s with byte %zu as %02X", command->start, at, value));
    }
}

static void the_guard_agrees_with_the_model(void **state)
{
    struct ik_settings settings;
    struct ik_error error;
    assert_int_equal(ik_settings_init(&settings, *state, strlen(*state), &error), ICEKEYS_OK);
    for (const struct command *command = COMMANDS; command < COMMANDS + IK_COUNT(COMMANDS);
         command++) {
        if (strcmp(command->family, *state) != 0)
            continue;
        struct bytes bytes = bytes_of(command);
        require(passes_guard(&settings, &bytes), "%s is refused", command->start);
        for (size_t at = 0; at < IK_MIN(bytes.count, 10); at++)
            try_every_value(&settings, command, at);

        size_t whole = bytes.count;
        for (bytes.count = 1; bytes.count < whole + 3; bytes.count++)
            compare(&settings, &bytes, bytes.count < whole,
                    text_of("%s as %zu bytes", command->start, bytes.count));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {FOR_EACH_FAMILY(the_guard_agrees_with_the_model)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
