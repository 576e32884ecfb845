// Opens a virtual board's FTDI chip behind the interface of usb.h, and reaches its key models.
#ifndef IK_USB_SIM_CHIP_H
#define IK_USB_SIM_CHIP_H

#include "lib/usb/sim_messages.h"
#include "lib/usb/usb.h"

// Starts a virtual board with these arguments of icekeys-sim.
icekeys_status ik_usb_open_sim(struct ik_usb **usb, const char *const *arguments, uint64_t epoch_us,
                               struct ik_error *error);

// Connects to a running virtual board. If it keeps real time, its clock starts at `epoch_us`.
icekeys_status ik_usb_connect_sim(struct ik_usb **usb, const char *path, uint64_t epoch_us,
                                  struct ik_error *error);

// What the virtual board reported about itself when we connected.
const struct ik_sim_description *ik_usb_sim_description(const struct ik_usb *usb);

icekeys_status ik_usb_sim_inject(struct ik_usb *usb, const struct ik_sim_fault *fault,
                                 struct ik_error *error);

// Lets other clients have the board.
icekeys_status ik_usb_sim_release(struct ik_usb *usb, struct ik_error *error);

icekeys_status ik_usb_sim_press(struct ik_usb *usb, unsigned key, const struct ik_sim_press *press,
                                struct ik_error *error);

// Gives each of these boards, all in simulated time, its share of its USB bus for its next run.
void ik_usb_sim_divide_buses(struct ik_usb *const *chips, size_t count);

// Starts the board running, and returns at once, so that several boards can run in parallel. A call
// of `wait` must follow. With `skip`, which is only for an idle board, time passes without being
// simulated. `until_us` and `skip` mean nothing to a live board.
void ik_usb_sim_begin_wait(struct ik_usb *usb, uint64_t until_us, bool skip);

// Any thread may call this.
icekeys_status ik_usb_sim_views(struct ik_usb *usb, unsigned first_key, unsigned count,
                                struct ik_sim_view *views, struct ik_error *error);

#endif
