#include "lib/panel/connect.h"

#include "base/board_types.h"
#include "base/util.h"
#include "lib/usb/ftdi_chip.h"
#include "lib/usb/ftdi_devices.h"
#include "lib/usb/sim_chip.h"
#include "lib/usb/sim_client.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

// The arguments for icekeys-sim. `words` point into `text`.
struct command_line {
    const char *words[4 * IK_MAX_PORTS + 13];
    size_t count, used;
    char text[PATH_MAX + 1024];
};

__attribute__((format(printf, 2, 3))) static void add_word(struct command_line *line,
                                                           const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    line->words[line->count++] = line->text + line->used;
    line->used += (size_t)vsnprintf(line->text + line->used, sizeof line->text - line->used, format,
                                    arguments) +
                  1;
    va_end(arguments);
}

static icekeys_status start_virtual_board(struct ik_usb **usb, struct ik_plan *plan,
                                          unsigned number, unsigned first_key,
                                          const icekeys_options *options, uint64_t epoch_us,
                                          struct ik_error *error)
{
    const struct ik_board_plan *board = &plan->boards[number];
    const struct ik_board_type *type = NULL;
    IK_TRY(ik_board_type_named(&type, board->name, error));
    ik_plan_fill(plan, number, type->ports, type->keys_a_port);

    struct command_line line = {.count = 0};
    add_word(&line, "%s", type->name);
    add_word(&line, "--first-key=%u", first_key);
    // Simulate the worst wiring that the manual allows at this shift rate.
    unsigned pace = board->ports[0].settings.shift_pace;
    if (pace >= 2)
        add_word(&line, "--wiring=%s", pace == 2 ? "ribbon" : "breadboard");
    for (const struct ik_port_plan *port = board->ports; port < board->ports + type->ports;
         port++) {
        if (port->keys > 0 && !port->settings.enhanced)
            add_word(&line, "--basic-set");
        add_word(&line, "--gap-us=%u", port->settings.pause_us);
        add_word(&line, "--keys=%s:%u",
                 port->keys > 0 ? port->settings.strictest_name : ik_nkk64x32.name, port->keys);
    }
    if (options->sim_usb_delay_us > 0)
        add_word(&line, "--usb-delay-us=%d", options->sim_usb_delay_us);
    if (options->sim_usb_jitter_us > 0)
        add_word(&line, "--usb-jitter-us=%d", options->sim_usb_jitter_us);
    if (options->sim_real_time || options->sim_instant)
        add_word(&line, options->sim_instant ? "--instant" : "--behavioural");
    if (options->sim_socket) {
        char shared[128], own[256];
        ik_sim_shared_path(shared, sizeof shared);
        ik_sim_sibling_path(own, sizeof own, options->sim_socket[0] ? options->sim_socket : shared,
                            number);
        add_word(&line, "--live");
        add_word(&line, "--listen=%s", own);
    }
    if (options->sim_trace)
        add_word(&line, "--trace=%.*s%s%.0u", PATH_MAX, options->sim_trace, number > 0 ? "." : "",
                 number);
    IK_TRY(ik_usb_open_sim(usb, line.words, epoch_us, error));
    if ((*usb)->simulated)
        (*usb)->bus = 1 + (unsigned)(number % IK_MAX(options->sim_usb_buses, 1));
    return ICEKEYS_OK;
}

static const struct ik_port_plan *port_of(const struct ik_board_plan *board, unsigned key)
{
    const struct ik_port_plan *port = board->ports;
    while (key >= port->keys)
        key -= port++->keys;
    return port;
}

static icekeys_status schedule_presses(struct ik_usb *usb, const struct ik_board_plan *board,
                                       unsigned first_key, const icekeys_options *options,
                                       struct ik_error *error)
{
    for (size_t i = 0; i < options->sim_press_count; i++) {
        const icekeys_sim_press *press = &options->sim_presses[i];
        unsigned key = (unsigned)press->key - first_key;
        if (key >= ik_plan_keys_on(board) || press->length_us == 0)
            continue;
        if (!port_of(board, key)->settings.has_switch)
            return ik_fail(error, ICEKEYS_ERROR_NOT_SUPPORTED,
                           "pressing is not supported by key %d: it is a display only", press->key);
        const struct ik_sim_press asked = {IK_MIN(press->start_us, IK_SIM_FOR_EVER_US),
                                           IK_MIN(press->length_us, IK_SIM_FOR_EVER_US),
                                           press->bounce_us};
        IK_TRY(ik_usb_sim_press(usb, key, &asked, error));
    }
    return ICEKEYS_OK;
}

static icekeys_status check_sim_options(const struct ik_plan *plan, const icekeys_options *options,
                                        struct ik_error *error)
{
    if ((options->sim_trace || options->sim_press_count > 0) && plan->boards[0].kind != IK_VIRTUAL)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "only a virtual board can be traced or pressed: add --sim icebreaker");
    unsigned longest =
        IK_MAX((unsigned)options->sim_usb_delay_us, (unsigned)options->sim_usb_jitter_us);
    if (longest > IK_LONGEST_USB_DELAY_US)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "the USB delay or its jitter is out of range: give 0 to %d microseconds",
                       IK_LONGEST_USB_DELAY_US);
    if (longest > 0 && plan->boards[0].kind != IK_VIRTUAL)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "only a virtual board's USB can be delayed: add --sim icebreaker");
    if (options->sim_usb_buses > IK_MAX_BOARDS)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "the number of USB buses is out of range: give 1 to %d", IK_MAX_BOARDS);
    if (options->sim_usb_buses > 0 && plan->boards[0].kind != IK_VIRTUAL)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "only virtual boards can be put on other USB buses: add --sim icebreaker:2");
    if ((options->sim_real_time || options->sim_instant) &&
        (options->sim_trace || longest > 0 || options->sim_usb_buses > 0))
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "a trace, a late host and USB buses need the gateware: add --gateware");
    for (size_t i = 0; i < options->sim_press_count; i++)
        if ((unsigned)options->sim_presses[i].key >= plan->key_count)
            return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                           "there is no key %d to press: the panel has %u",
                           options->sim_presses[i].key, plan->key_count);
    return ICEKEYS_OK;
}

static icekeys_status open_on_usb(struct ik_usb **usb, const char *name, uint64_t epoch_us,
                                  struct ik_error *error)
{
    char shared[128];
    icekeys_status status = ik_usb_open_ftdi(usb, name[0] ? name : NULL, epoch_us, error);
    ik_sim_shared_path(shared, sizeof shared);
    if (status == ICEKEYS_ERROR_NOT_FOUND && !name[0] && ik_sim_answers(shared))
        return ik_usb_connect_sim(usb, shared, epoch_us, error);
    return status;
}

static bool wants_one_lane(const struct ik_plan *plan, const struct ik_board_plan *board)
{
    bool wanted = plan->grid_settings.one_lane;
    for (size_t port = 0; port < IK_MAX_PORTS; port++)
        wanted |= board->ports[port].settings.one_lane;
    return wanted;
}

static void count_board(const icekeys_device *device, void *count)
{
    *(int *)count += device->recognised;
}

void ik_find_live_panel(struct ik_plan *plan)
{
    struct ik_board_plan *first = &plan->boards[0];
    char path[sizeof first->name], sibling[256];
    int on_usb = 0;
    if (plan->board_count > 1 || first->kind == IK_VIRTUAL ||
        (first->kind == IK_ON_USB && first->name[0]))
        return;
    if (first->kind == IK_ON_SOCKET)
        memcpy(path, first->name, sizeof path);
    else
        ik_sim_shared_path(path, sizeof path);
    ik_sim_sibling_path(sibling, sizeof sibling, path, 1);
    if (!ik_sim_answers(sibling) ||
        (first->kind == IK_ON_USB &&
         (ik_ftdi_list(count_board, &on_usb, &(struct ik_error){0}) < 0 || on_usb > 0)))
        return;
    for (plan->board_count = 0; plan->board_count < IK_MAX_BOARDS; plan->board_count++) {
        struct ik_board_plan *board = &plan->boards[plan->board_count];
        ik_sim_sibling_path(sibling, sizeof sibling, path, plan->board_count);
        if (plan->board_count > 0 && !ik_sim_answers(sibling))
            return;
        board->kind = IK_ON_SOCKET;
        snprintf(board->name, sizeof board->name, "%.127s", sibling);
    }
}

icekeys_status ik_connect(struct ik_engine *engine, struct ik_plan *plan,
                          const icekeys_options *options, struct ik_error *error)
{
    struct ik_link *links[IK_MAX_BOARDS] = {NULL};
    IK_TRY(check_sim_options(plan, options, error));
    for (unsigned number = 0, first_key = 0; number < plan->board_count; number++) {
        const struct ik_board_plan *board = &plan->boards[number];
        struct ik_usb *usb = NULL;
        if (board->kind == IK_VIRTUAL)
            IK_TRY(start_virtual_board(&usb, plan, number, first_key, options, engine->epoch_us,
                                       error));
        else if (board->kind == IK_ON_SOCKET)
            IK_TRY(ik_usb_connect_sim(&usb, board->name, engine->epoch_us, error));
        else
            IK_TRY(open_on_usb(&usb, board->name, engine->epoch_us, error));

        IK_TRY(ik_board_create(&engine->boards[number], (int)number, usb, error));
        engine->board_count++;
        links[number] = &engine->boards[number]->session.link;
        engine->boards[number]->session.second_lane.turned_off = wants_one_lane(plan, board);
        IK_TRY(schedule_presses(usb, board, first_key, options, error));
        first_key += ik_plan_keys_on(board);
    }
    ik_links_share_buses(links, plan->board_count);
    for (unsigned number = 0; number < plan->board_count; number++)
        IK_TRY(ik_board_greet(engine->boards[number], error));
    return ICEKEYS_OK;
}
