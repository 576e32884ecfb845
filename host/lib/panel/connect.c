#include "lib/panel/connect.h"

#include "base/util.h"
#include "lib/panel/tiling.h"
#include "lib/panel/virtual_boards.h"
#include "lib/usb/ftdi_chip.h"
#include "lib/usb/ftdi_devices.h"
#include "lib/usb/sim_chip.h"
#include "lib/usb/sim_client.h"

#include <stdio.h>
#include <string.h>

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
    for (plan->board_count = 0; plan->board_count < IK_MAX_CHIPS; plan->board_count++) {
        struct ik_board_plan *board = &plan->boards[plan->board_count];
        ik_sim_sibling_path(sibling, sizeof sibling, path, plan->board_count);
        if (plan->board_count > 0 && !ik_sim_answers(sibling))
            return;
        board->kind = IK_ON_SOCKET;
        snprintf(board->name, sizeof board->name, "%.127s", sibling);
    }
}

static icekeys_status open_chip(struct ik_usb **usb, const struct ik_engine *engine,
                                struct ik_plan *plan, unsigned number,
                                const icekeys_options *options, struct ik_error *error)
{
    const struct ik_board_plan *board = &plan->boards[number];
    if (board->kind == IK_VIRTUAL)
        return ik_start_virtual_board(usb, plan, number, options, engine->epoch_us, error);
    if (board->kind == IK_ON_SOCKET)
        return ik_usb_connect_sim(usb, board->name, engine->epoch_us, error);
    return open_on_usb(usb, board->name, engine->epoch_us, error);
}

// Takes over `usb`, whatever it returns.
static icekeys_status add_chip(struct ik_engine *engine, struct ik_plan *plan, unsigned number,
                               struct ik_usb *usb, struct ik_error *error)
{
    const struct ik_board_plan *board = &plan->boards[number];
    struct ik_head *head = NULL;
    if (usb->is_virtual ? ik_usb_sim_description(usb)->is_head : usb->has_fifo)
        IK_TRY(ik_head_probe(&head, usb, ik_plan_has_slow_ribbons(plan, board), error));
    if (head) {
        // Heads that run in simulated time keep in step, however they were opened.
        usb->bus = usb->simulated && usb->bus == 0 ? 1 : usb->bus;
        ik_scheduler_add(&engine->scheduler, head);
    } else {
        IK_TRY(ik_board_create(&engine->boards[engine->board_count], (int)number, usb, error));
        engine->boards[engine->board_count++]->session.second_lane.turned_off =
            wants_one_lane(plan, board);
    }
    return ik_plan_admit(plan, number, head != NULL, error);
}

// A plan without keys gets all the tiles that are there.
static icekeys_status add_tiles(struct ik_engine *engine, const struct ik_plan *plan,
                                unsigned number, struct ik_error *error)
{
    struct ik_head *head = engine->scheduler.heads[number].head;
    unsigned ribbons = ik_plan_ribbons(&plan->boards[number]);
    IK_TRY(ik_head_await_tiles(head, ribbons, error));
    ribbons = ribbons ? ribbons : head->running;
    if (ribbons == 0)
        return ik_fail(error, ICEKEYS_ERROR_NO_GATEWARE,
                       "no tile of head %s runs: check their ribbons and their power",
                       head->link.usb->name);
    for (unsigned ribbon = 0; ribbon < IK_HEAD_TILES; ribbon++) {
        struct ik_tile *tile = NULL;
        struct ik_board **board = &engine->boards[engine->board_count];
        if (!(ribbons >> ribbon & 1))
            continue;
        IK_TRY(ik_tile_create(&tile, head, ribbon, engine->board_count, error));
        IK_TRY(ik_board_create(board, (int)engine->board_count, &tile->usb, error));
        engine->board_count++;
        (*board)->tile = tile;
        (*board)->chip = number;
    }
    return ICEKEYS_OK;
}

icekeys_status ik_connect(struct ik_engine *engine, struct ik_plan *plan,
                          const icekeys_options *options, struct ik_error *error)
{
    IK_TRY(ik_check_sim_options(plan, options, error));
    for (unsigned number = 0; number < plan->board_count; number++) {
        struct ik_usb *usb = NULL;
        IK_TRY(open_chip(&usb, engine, plan, number, options, error));
        IK_TRY(add_chip(engine, plan, number, usb, error));
    }

    if (plan->has_tiles) {
        for (unsigned number = 0; number < plan->board_count; number++)
            IK_TRY(add_tiles(engine, plan, number, error));
    } else {
        struct ik_link *links[IK_MAX_CHIPS] = {NULL};
        for (unsigned number = 0; number < plan->board_count; number++)
            links[number] = &engine->boards[number]->session.link;
        ik_links_share_buses(links, plan->board_count);
    }
    for (unsigned number = 0; number < engine->board_count; number++)
        IK_TRY(ik_board_greet(engine->boards[number], error));
    return ICEKEYS_OK;
}
