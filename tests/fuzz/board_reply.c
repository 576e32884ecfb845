// The input is tried as it is, and then as reports with good checksums, which chance never makes.
#include "base/util.h"
#include "generated/protocol.h"
#include "lib/link/crc32.h"
#include "lib/link/session.h"
#include "tests/fuzz/fuzz.h"

static void receive(struct ik_session *session, const uint8_t *bytes, size_t size)
{
    struct ik_error error;
    struct ik_usb *usb = session->link.usb;
    usb->inbox_length = IK_MIN(size, sizeof usb->inbox);
    memcpy(usb->inbox, bytes, usb->inbox_length);
    ik_session_receive(session, 0, &error);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct ik_usb usb;
    static struct ik_session session;
    struct ik_events events = {.descriptor = -1};
    struct ik_reply reply = {0};
    struct ik_error error;
    uint8_t readback[3];
    char text[IK_MAX_REPLY];

    memset(&session, 0, sizeof session);
    session.link.usb = &usb;
    session.link.bytes_a_second = 3750000;
    ik_events_init(&events, 1, &error);
    ik_records_init(&session.records, 0);
    session.records.events = &events;
    session.records.key_of_switch[0] = 0;
    session.records.reply = &reply;
    session.records.readback = readback;
    session.records.readback_left = sizeof readback;
    ik_session_begin(&session, 0);

    receive(&session, data, size);
    for (size_t at = 0, length = 0; at < size && at + (length = 2 + 4 * (data[at] & 15U)) <= size;
         at += length) {
        uint8_t report[IK_REPORT_OVERHEAD + 4 * IK_REPORT_MAX_WORDS] = {IK_REPORT_SYNC};
        memcpy(report + 1, data + at, length);
        ik_store_le(report + 1 + length, ik_crc32(report + 1, length), 4);
        receive(&session, report, length + 5);
    }
    ik_reply_text(&reply, "SN", "0123456789", text);
    ik_events_release(&events);
    return 0;
}
