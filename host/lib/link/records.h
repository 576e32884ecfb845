// Dispatches a board's records. Those of switches become events. The others answer an inquiry,
// which is a request to read bytes or a key's ID. Only one inquiry can be open at a time.
#ifndef IK_LINK_RECORDS_H
#define IK_LINK_RECORDS_H

#include "lib/link/board_clock.h"
#include "lib/link/event_queue.h"

enum { IK_MAX_SWITCHES = 256, IK_MAX_REPLY = 32 };

// A key's reply, as read on each clock edge.
struct ik_reply {
    size_t length;
    uint8_t at_rising[IK_MAX_REPLY], at_falling[IK_MAX_REPLY];
};

struct ik_records {
    int board;
    struct ik_events *events;           // NULL until the keys are laid out.
    int key_of_switch[IK_MAX_SWITCHES]; // The panel's key number, or -1 for none.
    bool down[IK_MAX_SWITCHES];
    bool switches_known; // The keys that were held at the start have all been reported.

    // Where the answer to the open inquiry goes. Both pointers are NULL once it is complete.
    uint8_t *readback;
    size_t readback_left;
    struct ik_reply *reply;
};

void ik_records_init(struct ik_records *records, int board);
void ik_records_take(struct ik_records *records, uint32_t record, struct ik_board_clock *clock);

static inline bool ik_records_await_answer(const struct ik_records *records)
{
    return records->readback || records->reply;
}

// Gives the reply as text, if the bytes from either clock edge are `prefix`, then four or more
// characters of `alphabet`, then a CR. Otherwise `text` is empty.
void ik_reply_text(const struct ik_reply *reply, const char *prefix, const char *alphabet,
                   char text[IK_MAX_REPLY]);

#endif
