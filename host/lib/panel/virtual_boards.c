#include "lib/panel/virtual_boards.h"

#include "base/board_types.h"
#include "base/util.h"
#include "lib/panel/tiling.h"
#include "lib/usb/sim_chip.h"
#include "lib/usb/sim_client.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// The arguments for icekeys-sim. `words` point into `text`.
struct command_line {
    const char *words[6 * IK_HEAD_TILES + 13];
    size_t count, used;
    char text[IK_HEAD_TILES * (PATH_MAX + 256) + 1024];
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

static void add_keys(struct command_line *line, const struct ik_port_plan *port)
{
    if (port->keys > 0 && !port->settings.enhanced)
        add_word(line, "--basic-set");
    add_word(line, "--gap-us=%u", port->settings.pause_us);
    add_word(line, "--keys=%s:%u",
             port->keys > 0 ? port->settings.strictest_name : ik_nkk64x32.name, port->keys);
}

static void add_trace(struct command_line *line, const char *path, unsigned board)
{
    if (path)
        add_word(line, "--trace=%.*s%s%.0u", PATH_MAX, path, board > 0 ? "." : "", board);
}

static unsigned first_key_of(const struct ik_plan *plan, unsigned number)
{
    unsigned keys = 0;
    for (unsigned earlier = 0; earlier < number; earlier++)
        keys += ik_plan_keys_on(&plan->boards[earlier]);
    return keys;
}

static void add_ports(struct command_line *line, struct ik_plan *plan, unsigned number,
                      const struct ik_board_type *type, const char *trace)
{
    const struct ik_board_plan *board = &plan->boards[number];
    ik_plan_fill(plan, number, type->ports, type->keys_a_port);
    add_word(line, "--first-key=%u", first_key_of(plan, number));
    // Simulate the worst wiring that the manual allows at this shift rate.
    unsigned pace = board->ports[0].settings.shift_pace;
    if (pace >= 2)
        add_word(line, "--wiring=%s", pace == 2 ? "ribbon" : "breadboard");
    for (unsigned port = 0; port < type->ports; port++)
        add_keys(line, &board->ports[port]);
    add_trace(line, trace, number);
}

// A tile's keys that the panel does not use are numbered after the panel's last.
static void add_numbers(struct command_line *line, const struct ik_plan *plan, unsigned head,
                        unsigned ribbon)
{
    unsigned numbers[IK_TILE_KEYS];
    for (unsigned position = 0; position < IK_TILE_KEYS; position++)
        numbers[position] = plan->key_count + position;
    for (unsigned key = 0; key < plan->key_count; key++)
        if (plan->places[key].head == head && plan->places[key].ribbon == ribbon)
            numbers[plan->places[key].position] = key;

    char list[8 * IK_TILE_KEYS] = "";
    for (unsigned position = 0; position < IK_TILE_KEYS; position++)
        sprintf(strchr(list, '\0'), "%s%u", position > 0 ? "," : "", numbers[position]);
    add_word(line, "--numbers=%s", list);
}

// A head without keys gets one tile.
static unsigned virtual_ribbons(const struct ik_board_plan *head)
{
    return ik_plan_ribbons(head) ? ik_plan_ribbons(head) : 1;
}

static void add_tiles(struct command_line *line, const struct ik_plan *plan, unsigned head,
                      const char *trace)
{
    unsigned board = 0;
    for (unsigned earlier = 0; earlier < head; earlier++)
        board += (unsigned)__builtin_popcount(virtual_ribbons(&plan->boards[earlier]));
    for (unsigned ribbon = 0; ribbon < IK_HEAD_TILES; ribbon++) {
        if (!(virtual_ribbons(&plan->boards[head]) >> ribbon & 1))
            continue;
        add_word(line, "--tile=%u", ribbon);
        add_numbers(line, plan, head, ribbon);
        add_keys(line, &plan->boards[head].tiles[ribbon]);
        add_trace(line, trace, board++);
    }
}

static void add_options(struct command_line *line, const icekeys_options *options, unsigned number)
{
    if (options->sim_usb_delay_us > 0)
        add_word(line, "--usb-delay-us=%d", options->sim_usb_delay_us);
    if (options->sim_usb_jitter_us > 0)
        add_word(line, "--usb-jitter-us=%d", options->sim_usb_jitter_us);
    if (options->sim_real_time || options->sim_instant)
        add_word(line, options->sim_instant ? "--instant" : "--behavioural");
    if (options->sim_socket) {
        char shared[128], own[256];
        ik_sim_shared_path(shared, sizeof shared);
        ik_sim_sibling_path(own, sizeof own, options->sim_socket[0] ? options->sim_socket : shared,
                            number);
        add_word(line, "--live");
        add_word(line, "--listen=%s", own);
    }
}

// Returns the port of a key, and sets `*model` to the number that icekeys-sim has for it. Returns
// NULL if the key is on another board.
static const struct ik_port_plan *find_key(const struct ik_plan *plan, unsigned number,
                                           unsigned key, unsigned *model)
{
    const struct ik_board_plan *board = &plan->boards[number];
    if (plan->has_tiles) {
        const struct ik_place *place = &plan->places[key];
        *model = IK_SIM_TILE_KEYS * place->ribbon + place->position;
        return place->head == number ? &board->tiles[place->ribbon] : NULL;
    }
    *model = key -= first_key_of(plan, number);
    if (key >= ik_plan_keys_on(board))
        return NULL;
    const struct ik_port_plan *port = board->ports;
    while (key >= port->keys)
        key -= port++->keys;
    return port;
}

static icekeys_status schedule_presses(struct ik_usb *usb, const struct ik_plan *plan,
                                       unsigned number, const icekeys_options *options,
                                       struct ik_error *error)
{
    for (size_t i = 0; i < options->sim_press_count; i++) {
        const icekeys_sim_press *press = &options->sim_presses[i];
        unsigned model = 0;
        const struct ik_port_plan *port = find_key(plan, number, (unsigned)press->key, &model);
        if (!port || press->length_us == 0)
            continue;
        if (!port->settings.has_switch)
            return ik_fail(error, ICEKEYS_ERROR_NOT_SUPPORTED,
                           "pressing is not supported by key %d: it is a display only", press->key);
        const struct ik_sim_press asked = {IK_MIN(press->start_us, IK_SIM_FOR_EVER_US),
                                           IK_MIN(press->length_us, IK_SIM_FOR_EVER_US),
                                           press->bounce_us};
        IK_TRY(ik_usb_sim_press(usb, model, &asked, error));
    }
    return ICEKEYS_OK;
}

icekeys_status ik_start_virtual_board(struct ik_usb **usb, struct ik_plan *plan, unsigned number,
                                      const icekeys_options *options, uint64_t epoch_us,
                                      struct ik_error *error)
{
    const struct ik_board_type *type = NULL;
    IK_TRY(ik_board_type_named(&type, plan->boards[number].name, error));
    IK_TRY(ik_plan_admit(plan, number, type->id == IK_BOARD_HEAD, error));
    struct command_line *line = calloc(1, sizeof *line);
    if (!line)
        return ik_fail_memory(error);
    add_word(line, "%s", type->name);
    if (plan->has_tiles)
        add_tiles(line, plan, number, options->sim_trace);
    else
        add_ports(line, plan, number, type, options->sim_trace);
    add_options(line, options, number);
    icekeys_status status = ik_usb_open_sim(usb, line->words, epoch_us, error);
    free(line);
    IK_TRY(status);

    if ((*usb)->simulated)
        (*usb)->bus = 1 + (unsigned)(number % IK_MAX(options->sim_usb_buses, 1));
    status = schedule_presses(*usb, plan, number, options, error);
    if (status != ICEKEYS_OK)
        (*usb)->ops->close(*usb, &(struct ik_error){0});
    return status;
}

icekeys_status ik_check_sim_options(const struct ik_plan *plan, const icekeys_options *options,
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
    if (options->sim_usb_buses > IK_MAX_CHIPS)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "the number of USB buses is out of range: give 1 to %d", IK_MAX_CHIPS);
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
