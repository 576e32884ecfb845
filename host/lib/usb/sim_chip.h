#ifndef IK_USB_SIM_CHIP_H
#define IK_USB_SIM_CHIP_H

#include "lib/usb/sim_messages.h"
#include "lib/usb/usb.h"

// Starts a virtual board with these arguments of icekeys-sim.
icekeys_status ik_usb_open_sim(struct ik_usb **usb, const char *const *arguments, uint64_t epoch_us,
                               struct ik_error *error);

// Connects to one that is running. If it is live, its clock starts at `epoch_us`.
icekeys_status ik_usb_connect_sim(struct ik_usb **usb, const char *path, uint64_t epoch_us,
                                  struct ik_error *error);

// What it says of itself.
const struct ik_sim_description *ik_usb_sim_description(const struct ik_usb *usb);

icekeys_status ik_usb_sim_plug(struct ik_usb *usb, bool is_in, struct ik_error *error);

// Lets other clients have the board.
icekeys_status ik_usb_sim_release(struct ik_usb *usb, struct ik_error *error);

icekeys_status ik_usb_sim_press(struct ik_usb *usb, unsigned key, const struct ik_sim_press *press,
                                struct ik_error *error);

// Lets the board run while others are waited for. `wait` must follow. With `skip`, which is
// for a board that has nothing to do, time passes without being simulated.
void ik_usb_sim_begin_wait(struct ik_usb *usb, uint64_t until_us, bool skip);

// Any thread may call this.
icekeys_status ik_usb_sim_views(struct ik_usb *usb, unsigned first_key, unsigned count,
                                struct ik_sim_view *views, struct ik_error *error);

#endif
