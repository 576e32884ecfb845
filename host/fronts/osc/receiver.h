// Reads OSC packets from a UDP socket, and applies their messages to a scene.
#ifndef IK_FRONTS_OSC_RECEIVER_H
#define IK_FRONTS_OSC_RECEIVER_H

#include "fronts/common/address.h"
#include "fronts/osc/complaints.h"
#include "fronts/osc/folder.h"
#include "fronts/osc/keys.h"
#include "fronts/osc/scene.h"

// Set `socket` to -1, set the three pointers, and zero the rest.
struct osc_receiver {
    int socket;
    struct osc_keys *keys;
    struct osc_scene *scene;
    struct osc_complaints *complaints;

    struct address address;
    struct osc_folder folder;
    _Alignas(uint32_t) char datagram[OSC_LARGEST_PACKET];
    struct osc_packet packet;
    size_t taken; // How many of the packet's messages have been applied.
};

// `address` may be NULL for the default, and `folder` if no file may be named. Close the receiver
// even on failure.
icekeys_status osc_receiver_open(struct osc_receiver *receiver, const char *address,
                                 const char *folder, struct ik_error *error);
void osc_receiver_close(struct osc_receiver *receiver);

// Takes messages for one turn of the loop. A large bundle may need several turns. Returns false
// while only a part of one has been applied, because the scene must not be drawn then.
bool osc_receiver_serve(struct osc_receiver *receiver, struct wait *wait);

#endif
