// A virtual board that outlives the panels opened on it, and can be plugged into USB.
#ifndef RIG_H
#define RIG_H

#include "lib/usb/sim_client.h"
#include "tests/support/bus.h"
#include "tests/support/pictures.h"

struct rig {
    char socket[32];
    int port; // 0 unless it is plugged in.
    struct ik_sim_client client;
};

// `arguments` are those of icekeys-sim, separated by spaces.
struct rig *rig_start(const char *arguments);
// Fails the test if a model has objected to anything.
void rig_stop(struct rig *rig);

// Plugs the rig into the mock of usbfs, and fills in the plug's `socket`. rig_stop() unplugs it.
void rig_plug_in(struct rig *rig, struct plug plug);
// Starts a rig and plugs it in, as the product that its arguments name.
struct rig *rig_plugged_in(const char *arguments, const char *serial);
// As rig_plugged_in(), but as the only device on the bus, with the serial number "ib0".
struct rig *rig_alone(const char *arguments);

// Opens the rig through its socket instead of USB, in simulated time.
icekeys *rig_open(const struct rig *rig, const char *keys, const char *settings);

// Lets simulated time pass while no program has the board.
void rig_run(struct rig *rig, uint64_t microseconds);
// See ik_sim_fault.
void rig_fault(struct rig *rig, enum ik_sim_fault_kind kind, int key, uint64_t delay_ns);

struct ik_sim_view rig_view(struct rig *rig, int key);
// Presses are lost while no program has the board open.
void rig_press(struct rig *rig, int key, uint64_t start_us, uint64_t length_us);
void rig_set_contact(struct rig *rig, int key, bool closed);
// Counts the commits that brought the first `keys` keys their latest pictures, provided that the
// keys were drawn in order.
int rig_count_commits(struct rig *rig, int keys);
bool rig_shows(struct rig *rig, int key, struct picture picture);

#endif
