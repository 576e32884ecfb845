// Starts the virtual boards of a plan.
#ifndef IK_PANEL_VIRTUAL_BOARDS_H
#define IK_PANEL_VIRTUAL_BOARDS_H

#include "lib/panel/plan.h"

// Refuses the options for virtual boards that do not suit this plan.
icekeys_status ik_check_sim_options(const struct ik_plan *plan, const icekeys_options *options,
                                    struct ik_error *error);

// Starts board `number` of the plan, wires its keys, and schedules its presses. Start the boards in
// order.
icekeys_status ik_start_virtual_board(struct ik_usb **usb, struct ik_plan *plan, unsigned number,
                                      const icekeys_options *options, uint64_t epoch_us,
                                      struct ik_error *error);

#endif
