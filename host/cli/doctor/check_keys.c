// The steps that depend on which keys are wired: jumpers, switches and IDs.
#include "base/util.h"
#include "cli/doctor/checkup.h"
#include "console/log.h"
#include "fronts/common/json_output.h"

static bool has_keys(struct checkup *checkup, const struct console *console, enum step step)
{
    if (console->info.keys == 0)
        checkup_record(checkup, step, SKIPPED, "no keys are named%s",
                       step == STEP_JUMPERS ? ": add them, as in --keys sb6432:4x4" : "");
    return console->info.keys > 0;
}

// Returns what to do about the jumpers, or NULL if they suit the key.
static const char *jumper_cure(const icekeys_key_info *key)
{
    if (key->clock_jumper != key->needs_clock_jumper)
        return key->clock_jumper ? "remove the clock jumper" : "fit the clock jumper";
    return key->read_jumper && !key->has_id ? "remove the read jumper" : NULL;
}

void check_jumpers(struct checkup *checkup, struct console *console)
{
    for (int number = 0; number < console->info.keys; number++) {
        icekeys_key_info key = console_key_info(console, number);
        json_object *entry = json_object_new_object();
        json_add_integer(entry, "key", number);
        json_add_text(entry, "family", key.family);
        json_add_integer(entry, "board", key.board);
        json_add_integer(entry, "port", key.port);
        json_add_integer(entry, "clock_hz", key.clock_hz);
        json_object_array_add(checkup->keys, entry);
        if (jumper_cure(&key) && !console_board_info(console, key.board).is_lost)
            checkup_record(
                checkup, STEP_JUMPERS, FAILED,
                "the jumpers of port %d on board %d do not suit %s keys: %s, or name the keys "
                "that are there",
                key.port, key.board, key.family, jumper_cure(&key));
    }
    if (has_keys(checkup, console, STEP_JUMPERS))
        checkup_record(checkup, STEP_JUMPERS, PASSED, "the jumpers suit the keys");
}

static void await_press(struct checkup *checkup, struct console *console, int press_ms)
{
    log_line("press any key within %g s", press_ms / 1e3);
    uint64_t end = icekeys_time_us(console->panel) + 1000 * (uint64_t)press_ms;
    for (uint64_t now; (now = icekeys_time_us(console->panel)) < end;) {
        icekeys_event event;
        int result = icekeys_next_event(console->panel, &event, (int)((end - now) / 1000));
        if (result < 0) {
            checkup_record(checkup, STEP_SWITCHES, FAILED, "%s", icekeys_error(console->panel));
            return;
        }
        if (result > 0 && event.type == ICEKEYS_EVENT_DOWN) {
            checkup_record(checkup, STEP_SWITCHES, PASSED, "key %d was pressed", event.key);
            return;
        }
    }
    checkup_record(checkup, STEP_SWITCHES, FAILED,
                   "no press arrived: check the first 74HC165's 3.3 V, its load, clock and data "
                   "wires, that its pin 15 is at ground, and each contact's wire to ground");
}

void check_switches(struct checkup *checkup, struct console *console, int press_ms)
{
    int switches = 0, held = 0, first_held = 0;
    for (int number = console->info.keys - 1; number >= 0; number--) {
        bool down = icekeys_is_down(console->panel, number) > 0;
        json_add_flag(json_object_array_get_idx(checkup->keys, (size_t)number), "down", down);
        switches += console_key_info(console, number).has_switch;
        held += down;
        first_held = down ? number : first_held;
    }
    if (!has_keys(checkup, console, STEP_SWITCHES))
        return;
    if (switches == 0)
        checkup_record(checkup, STEP_SWITCHES, SKIPPED, "these keys have no switches");
    else if (held == switches && held > 1)
        checkup_record(checkup, STEP_SWITCHES, FAILED,
                       "all %d keys read as pressed: check the 74HC165s' 3.3 V, and the data wire "
                       "for a short to ground",
                       held);
    else if (held > 0)
        checkup_record(checkup, STEP_SWITCHES, FAILED,
                       "%d of %d keys read as pressed, first key %d: let go, or check its pull-up "
                       "and the wire from its 74HC165 to the one before",
                       held, switches, first_held);
    else if (press_ms > 0)
        await_press(checkup, console, press_ms);
    else
        checkup_record(checkup, STEP_SWITCHES, PASSED,
                       "no key is stuck down; to test a press, add --for 10000");
}

struct id_counts {
    int asked, silent, first_silent;
    bool lacks_jumper;
};

static icekeys_status ask(struct checkup *checkup, struct console *console, int number,
                          struct id_counts *counts)
{
    icekeys_key_info key = console_key_info(console, number);
    // The step "link" has named a lost tile.
    if (console_is_lost_tile(console, key.board))
        return ICEKEYS_OK;
    counts->lacks_jumper |= key.has_id && !key.read_jumper;
    if (!key.has_id || !key.read_jumper)
        return ICEKEYS_OK;

    icekeys_key_id id = {.size = sizeof id};
    IK_TRY(icekeys_read_id(console->panel, number, &id));
    json_object *entry = json_object_array_get_idx(checkup->keys, (size_t)number);
    json_add_text(entry, "id", id.id);
    json_add_text(entry, "serial", id.serial);
    counts->asked++;
    if (!id.id[0] && counts->silent++ == 0)
        counts->first_silent = number;
    if (id.wrong_family)
        checkup_record(
            checkup, STEP_IDS, FAILED,
            "key %d says that it is %s, not %s: name that family, and keep one to a port", number,
            id.id, key.family);
    return ICEKEYS_OK;
}

static void judge_ids(struct checkup *checkup, const struct id_counts *counts)
{
    if (counts->asked == 0)
        checkup_record(checkup, STEP_IDS, SKIPPED, "%s",
                       counts->lacks_jumper ? "the read jumper is open" : "these keys have no IDs");
    else if (counts->silent == counts->asked)
        checkup_record(checkup, STEP_IDS, FAILED,
                       "no key answers: check the keys' 5 V, their clock and the reply path, and "
                       "add --set reply-timeout=65 before you try again");
    else if (counts->silent > 0)
        checkup_record(
            checkup, STEP_IDS, FAILED,
            "%d of %d keys give no answer, first key %d: check its socket, its 5 V and its "
            "data line",
            counts->silent, counts->asked, counts->first_silent);
    else
        checkup_record(checkup, STEP_IDS, PASSED, "all keys that can be asked answer, %d of them",
                       counts->asked);
}

// No ID is read while the jumpers are wrong, because the keys may then not be E3 keys at all.
void check_ids(struct checkup *checkup, struct console *console)
{
    if (!has_keys(checkup, console, STEP_IDS))
        return;
    if (checkup->findings[STEP_JUMPERS].verdict == FAILED) {
        checkup_record(checkup, STEP_IDS, SKIPPED, "no key is asked while the jumpers are wrong");
        return;
    }
    struct id_counts counts = {0};
    for (int number = 0; number < console->info.keys; number++) {
        if (ask(checkup, console, number, &counts) != ICEKEYS_OK) {
            checkup_record(checkup, STEP_IDS, FAILED, "%s", icekeys_error(console->panel));
            return;
        }
    }
    judge_ids(checkup, &counts);
}
