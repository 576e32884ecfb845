// Parses the OSC message in a key's osc-press or osc-release entry, such as `/layer/1/level 0.5`.
#ifndef IK_MEDIA_PANEL_FILE_OSC_MESSAGE_H
#define IK_MEDIA_PANEL_FILE_OSC_MESSAGE_H

#include "base/error.h"
#include "icekeys_media.h"

// Within these limits, a message fits in one Ethernet frame.
enum { IK_OSC_MOST_ARGUMENTS = 16, IK_OSC_LONGEST_ENTRY = 1000 };

// `parsed` points into the other members, so the struct must not be copied.
struct ik_osc_message {
    icekeys_osc_message parsed;
    icekeys_osc_argument arguments[IK_OSC_MOST_ARGUMENTS];
    char words[IK_OSC_LONGEST_ENTRY + 1];
};

icekeys_status ik_osc_message_parse(struct ik_osc_message *message, const char *text,
                                    struct ik_error *error);

#endif
