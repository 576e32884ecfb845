#include "lib/link/records.h"

#include "generated/protocol.h"

#include <string.h>

void ik_records_init(struct ik_records *records, int board)
{
    *records = (struct ik_records){.board = board};
    for (size_t i = 0; i < IK_MAX_SWITCHES; i++)
        records->key_of_switch[i] = -1;
}

static void take_switch(struct ik_records *records, uint32_t record, struct ik_board_clock *clock)
{
    bool down = record >> 30 & 1;
    uint8_t number = (uint8_t)(record >> IK_SWITCH_TIME_BITS);
    int key = records->key_of_switch[number];
    records->down[number] = down;
    if (key >= 0)
        ik_events_add(records->events, down ? ICEKEYS_EVENT_DOWN : ICEKEYS_EVENT_UP, key,
                      records->board, ik_board_clock_take_record(clock, record));
}

void ik_records_take(struct ik_records *records, uint32_t record, struct ik_board_clock *clock)
{
    struct ik_reply *reply = records->reply;
    unsigned kind = record >> 28;
    if (record >> 31) {
        take_switch(records, record, clock);
    } else if (kind == IK_RECORD_SWITCHES_KNOWN) {
        records->switches_known = true;
    } else if (kind == IK_RECORD_SWITCHES_MISSED && records->events) {
        ik_events_add(records->events, ICEKEYS_EVENT_OVERFLOW, -1, records->board, clock->time_us);
    } else if (kind == IK_RECORD_BYTE && records->readback) {
        *records->readback = (uint8_t)record;
        records->readback = --records->readback_left > 0 ? records->readback + 1 : NULL;
    } else if (kind == IK_RECORD_REPLY && reply && reply->length < IK_MAX_REPLY) {
        reply->at_rising[reply->length] = (uint8_t)record;
        reply->at_falling[reply->length++] = (uint8_t)(record >> 8);
    } else if (kind == IK_RECORD_REPLY_END) {
        records->reply = NULL;
    }
}

void ik_reply_text(const struct ik_reply *reply, const char *prefix, const char *alphabet,
                   char text[IK_MAX_REPLY])
{
    const uint8_t *readings[] = {reply->at_rising, reply->at_falling};
    size_t skip = strlen(prefix);
    for (size_t edge = 0; edge < 2; edge++) {
        const uint8_t *end = memchr(readings[edge], '\r', reply->length);
        size_t length = end ? (size_t)(end - readings[edge]) : 0;
        memcpy(text, readings[edge], length);
        text[length] = '\0';
        if (length >= skip + 4 && strncmp(text, prefix, skip) == 0 &&
            strspn(text + skip, alphabet) == length - skip)
            return;
    }
    text[0] = '\0';
}
