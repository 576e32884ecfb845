// Sends an OSC message for each press and release of a key.
#ifndef IK_FRONTS_OSC_SENDER_H
#define IK_FRONTS_OSC_SENDER_H

#include "fronts/common/address.h"
#include "fronts/osc/complaints.h"

#include <sys/socket.h>

enum { OSC_MOST_DESTINATIONS = 8 };

struct osc_destination {
    struct address address;
    struct sockaddr_storage found;
    socklen_t found_length;
    int socket;
};

// Set `complaints`, and zero the rest.
struct osc_sender {
    struct osc_complaints *complaints;
    struct osc_destination destinations[OSC_MOST_DESTINATIONS];
    size_t count;
};

// `list` is HOST:PORT, or several with commas. This blocks while it looks the hosts up. Close the
// sender even on failure.
icekeys_status osc_sender_open(struct osc_sender *sender, const char *list, struct ik_error *error);
void osc_sender_close(struct osc_sender *sender);

// Sends the key's own message if the panel file gives it any, and otherwise /key/N/press. It never
// blocks.
void osc_sender_report(struct osc_sender *sender, int key, const icekeys_file_key *in_file,
                       bool is_down);

#endif
