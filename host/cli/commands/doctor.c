// The doctor command. It checks each step from USB to the keys, and says how to fix the first
// fault.
#include "base/util.h"
#include "cli/commands/commands.h"
#include "cli/doctor/checkup.h"
#include "fronts/common/json_output.h"

#include <limits.h>
#include <string.h>

static void add_device(const icekeys_device *device, void *devices)
{
    json_object *entry = json_object_new_object();
    json_add_text(entry, "name", device->name);
    json_add_text(entry, "product", device->product);
    json_add_text(entry, "chip", device->chip);
    json_add_text(entry, "socket", device->socket);
    json_add_flag(entry, "recognised", device->recognised);
    json_add_flag(entry, "accessible", device->accessible);
    json_object_array_add(devices, entry);
}

// Returns the step that an error from opening the panel belongs to. Returns STEP_COUNT for errors
// that belong to no step, such as a usage error.
static enum step step_of(icekeys_status status)
{
    switch (status) {
    case ICEKEYS_ERROR_NOT_FOUND:
        return STEP_USB;
    case ICEKEYS_ERROR_PERMISSION:
    case ICEKEYS_ERROR_IN_USE:
        return STEP_ACCESS;
    case ICEKEYS_ERROR_NO_GATEWARE:
    case ICEKEYS_ERROR_VERSION:
    case ICEKEYS_ERROR_LINK:
        return STEP_BITSTREAM;
    default:
        return STEP_COUNT;
    }
}

static icekeys_status open_boards(struct checkup *checkup, struct cli *cli)
{
    struct console *console = &cli->console;
    if (!cli->arguments.values[OPTION_SIM])
        icekeys_list(add_device, checkup->devices);
    cli->skips_port_warnings = true;
    icekeys_status status = cli_open(cli);
    if (status != ICEKEYS_OK && step_of(status) == STEP_COUNT)
        return status;

    if (status != ICEKEYS_OK) {
        checkup_record(checkup, step_of(status), FAILED, "%s", console->error.text);
        for (enum step step = step_of(status) + 1; step < STEP_COUNT; step++)
            checkup_record(checkup, step, SKIPPED, "the board is not open");
        checkup_record(checkup, STEP_USB, PASSED, "a device is there");
    } else if (console_board_info(console, 0).is_tile) {
        const icekeys_board_info last = console_board_info(console, console->info.boards - 1);
        checkup_record(checkup, STEP_USB, PASSED, "found %s%s, for %d tile%s",
                       console_board_info(console, 0).device,
                       last.head > 0 ? " and the other heads" : "", console->info.boards,
                       console->info.boards == 1 ? "" : "s");
    } else {
        checkup_record(checkup, STEP_USB, PASSED, "found %s%s",
                       console_board_info(console, 0).device,
                       console->info.boards > 1 ? " and the other boards" : "");
    }
    if (status != ICEKEYS_ERROR_NOT_FOUND)
        checkup_record(checkup, STEP_ACCESS, PASSED, "permitted, and not in use");
    return ICEKEYS_OK;
}

static void take_step(struct checkup *checkup, struct console *console, enum step step,
                      int press_ms)
{
    if (step == STEP_BITSTREAM)
        check_bitstreams(checkup, console);
    else if (step == STEP_LINK)
        check_links(checkup, console);
    else if (step == STEP_JUMPERS)
        check_jumpers(checkup, console);
    else if (step == STEP_SWITCHES)
        check_switches(checkup, console, press_ms);
    else if (step == STEP_IDS)
        check_ids(checkup, console);
}

static icekeys_status examine(struct checkup *checkup, struct cli *cli)
{
    struct console *console = &cli->console;
    long press_ms = 0;
    IK_TRY(option_integer(&cli->arguments, OPTION_FOR, 0, INT_MAX, &press_ms, &console->error));
    IK_TRY(open_boards(checkup, cli));
    for (enum step step = 0; step < STEP_COUNT; step++) {
        if (console->panel)
            take_step(checkup, console, step, (int)press_ms);
        if (!cli_wants_json(cli))
            checkup_print_step(checkup, step);
    }
    if (cli_wants_json(cli))
        checkup_print_json(checkup);

    enum step failed = checkup_first_failure(checkup);
    if (failed == STEP_COUNT)
        return ICEKEYS_OK;
    return ik_fail(&console->error, ICEKEYS_ERROR_LINK, "the step \"%s\" failed",
                   checkup_step_name(failed));
}

icekeys_status command_doctor(struct cli *cli)
{
    struct checkup checkup = {.devices = json_object_new_array(),
                              .boards = json_object_new_array(),
                              .keys = json_object_new_array()};
    icekeys_status status = examine(&checkup, cli);
    json_object_put(checkup.devices);
    json_object_put(checkup.boards);
    json_object_put(checkup.keys);
    return status;
}
