#include "lib/head/head.h"

#include "base/util.h"
#include "lib/link/session.h"

#include <stdlib.h>
#include <string.h>

enum { QUERY_BYTES = IK_ENVELOPE_OVERHEAD + 4 };
enum { FILLER_TO_RESYNCHRONISE = IK_MAX_ENVELOPE + IK_ENVELOPE_OVERHEAD - 1 };

static void add_filler(struct ik_head *head, size_t count)
{
    memset(head->outgoing + head->outgoing_length, IK_FILLER, count);
    head->outgoing_length += count;
}

void ik_head_add_envelope(struct ik_head *head, unsigned kind, unsigned ribbon,
                          const uint8_t *payload, size_t length)
{
    head->outgoing_length +=
        ik_frame_envelope(head->outgoing + head->outgoing_length, kind, ribbon, payload, length);
}

void ik_head_add_request(struct ik_head *head, unsigned kind, uint32_t argument)
{
    uint8_t payload[4];
    ik_store_le(payload, argument, sizeof payload);
    ik_head_add_envelope(head, kind, 0, payload, sizeof payload);
}

// Each query carries the ribbons' speed, so a head that was reset soon has it again.
static void ask(struct ik_head *head, uint64_t now)
{
    ik_head_add_request(head, IK_ENVELOPE_QUERY,
                        head->token | (uint32_t)(head->board_type == 0) << IK_QUERY_IDENTIFY |
                            (uint32_t)!head->has_slow_ribbons << IK_QUERY_FULL_SPEED |
                            head->to_reload << IK_QUERY_RELOAD);
    head->to_reload = 0;
    head->asked_at = now;
    head->unanswered_since = IK_MIN(head->unanswered_since, now);
}

void ik_head_begin(struct ik_head *head, uint64_t now)
{
    head->outgoing_length = head->link.usb->inbox_length = 0;
    head->sorter = (struct ik_report_sorter){.taken = 0};
    head->parser = (struct ik_report_parser){.held_length = 0};
    head->board_type = head->running = head->to_reload = 0;
    head->has_loaded = head->is_lost = false;
    head->token = (uint8_t)(now % 255 + 1);
    head->unanswered_since = IK_NEVER;
    head->query_interval_us = IK_SHORTEST_QUERY_US;
    add_filler(head, FILLER_TO_RESYNCHRONISE);
    ask(head, now);
}

uint64_t ik_head_next_query(const struct ik_head *head)
{
    if (head->unanswered_since != IK_NEVER)
        return head->asked_at + IK_STALL_US;
    return head->asked_at + (head->to_reload ? IK_SHORTEST_QUERY_US : head->query_interval_us);
}

// A repeated query keeps its token, so that a late answer still counts.
void ik_head_add_query(struct ik_head *head, uint64_t now)
{
    if (now < ik_head_next_query(head) ||
        !ik_head_has_room(head, FILLER_TO_RESYNCHRONISE + QUERY_BYTES))
        return;
    if (head->unanswered_since == IK_NEVER) {
        head->token = (uint8_t)(head->token % 255 + 1);
    } else {
        add_filler(head, FILLER_TO_RESYNCHRONISE);
        head->usb_faults++;
    }
    ask(head, now);
}

icekeys_status ik_head_flush(struct ik_head *head, uint64_t now, struct ik_error *error)
{
    size_t length = head->outgoing_length;
    if (length == 0 || !ik_link_can_send(&head->link))
        return ICEKEYS_OK;
    head->outgoing_length = 0;
    return ik_link_send(&head->link, head->outgoing, length, false, now, error);
}

static void take_report(struct ik_head *head, const struct ik_report *report)
{
    uint32_t word = report->words[0];
    if (report->kind == IK_REPORT_IDENTITY && report->tag == head->token) {
        head->protocol_version = word & 0xFF;
        head->board_type = word >> 16 & 0xFF;
    }
    if (report->kind != IK_REPORT_STATUS || head->board_type != IK_BOARD_HEAD)
        return;

    uint8_t rejected = (uint8_t)(word >> IK_HEAD_REJECTED);
    head->usb_faults += rejected != head->rejected;
    head->rejected = rejected;
    head->running = word & 0xFFFF;
    head->has_loaded = word >> IK_HEAD_HAS_LOADED & 1;
    if (report->tag == head->token && head->unanswered_since != IK_NEVER) {
        head->unanswered_since = IK_NEVER;
        head->answers++;
    }
}

static void take_byte(struct ik_head *head, uint8_t byte)
{
    int source = ik_sort_report_byte(&head->sorter, &byte);
    if (source == IK_FROM_NOWHERE) {
        head->usb_faults++;
    } else if (source == IK_FROM_HEAD) {
        const uint8_t *next = &byte;
        for (struct ik_report report; ik_parse_report(&head->parser, &next, &byte + 1, &report);)
            take_report(head, &report);
    } else if (head->tiles[source]) {
        struct ik_usb *usb = &head->tiles[source]->usb;
        if (usb->inbox_length < sizeof usb->inbox)
            usb->inbox[usb->inbox_length++] = byte;
    }
}

static icekeys_status report_silence(const struct ik_head *head, struct ik_error *error)
{
    if (head->board_type == 0 && head->answers > 0)
        return ik_fail(error, ICEKEYS_ERROR_LINK,
                       "board %s has stopped answering as a head: check its cable and its power, "
                       "and that it still has the head's bitstream",
                       head->link.usb->name);
    return ik_report_silence(head->link.usb, head->board_type == 0, error);
}

icekeys_status ik_head_receive(struct ik_head *head, uint64_t now, struct ik_error *error)
{
    struct ik_usb *chip = head->link.usb;
    for (size_t i = 0; i < chip->inbox_length; i++)
        take_byte(head, chip->inbox[i]);
    chip->inbox_length = 0;
    if (head->unanswered_since != IK_NEVER &&
        now - head->unanswered_since >= ICEKEYS_SILENCE_MS * UINT64_C(1000))
        return report_silence(head, error);
    return head->board_type == IK_BOARD_HEAD
               ? ik_check_protocol(chip, head->protocol_version, error)
               : ICEKEYS_OK;
}

void ik_head_excuse(struct ik_head *head, uint64_t absent_us, uint64_t now)
{
    if (head->unanswered_since != IK_NEVER)
        head->unanswered_since = IK_MIN(head->unanswered_since + absent_us, now);
}

bool ik_head_is_quiet(const struct ik_head *head)
{
    return head->link.usb->writes_pending == 0 && head->outgoing_length == 0 &&
           head->unanswered_since == IK_NEVER;
}

// ---- Before the engine runs

static icekeys_status exchange(struct ik_head *head, struct ik_error *error)
{
    struct ik_usb *chip = head->link.usb;
    uint64_t now = chip->ops->now_us(chip);
    ik_head_add_query(head, now);
    IK_TRY(ik_head_flush(head, now, error));
    IK_TRY(chip->ops->wait(chip, now + IK_SHORTEST_QUERY_US, error));
    return ik_head_receive(head, chip->ops->now_us(chip), error);
}

// Any other board ignores envelopes, so each query comes with a HELLO that such a board answers.
static icekeys_status identify(struct ik_head *head, struct ik_error *error)
{
    enum { HELLO_BYTES = IK_MAX_PAYLOAD + 2 * IK_PACKET_OVERHEAD };
    IK_TRY(ik_link_start(&head->link, error));
    ik_head_begin(head, head->link.usb->ops->now_us(head->link.usb));
    for (uint64_t greeted_for = IK_NEVER; head->board_type == 0;) {
        if (greeted_for != head->asked_at && ik_head_has_room(head, HELLO_BYTES)) {
            add_filler(head, HELLO_BYTES - IK_PACKET_OVERHEAD);
            head->outgoing_length += ik_frame_packet(head->outgoing + head->outgoing_length,
                                                     IK_PACKET_HELLO, 0, head->token, 0);
            greeted_for = head->asked_at;
        }
        IK_TRY(exchange(head, error));
    }
    // To a head, the HELLO may have looked like the start of an envelope.
    if (ik_head_has_room(head, FILLER_TO_RESYNCHRONISE))
        add_filler(head, FILLER_TO_RESYNCHRONISE);
    return ICEKEYS_OK;
}

icekeys_status ik_head_probe(struct ik_head **head, struct ik_usb *chip, bool has_slow_ribbons,
                             struct ik_error *error)
{
    struct ik_head *self = calloc(1, sizeof *self);
    icekeys_status status = self ? ICEKEYS_OK : ik_fail_memory(error);
    if (self) {
        self->link.usb = chip;
        self->has_slow_ribbons = has_slow_ribbons;
        status = identify(self, error);
    }
    *head = self && status == ICEKEYS_OK && self->board_type == IK_BOARD_HEAD ? self : NULL;
    if (*head)
        return ICEKEYS_OK;
    // A write may still be pending, and it points into `self`.
    if (status == ICEKEYS_OK)
        status = chip->ops->enter_mode(chip, IK_USB_MODE_SYNC_FIFO, error);
    if (status != ICEKEYS_OK)
        chip->ops->close(chip, &(struct ik_error){0});
    free(self);
    return status;
}

icekeys_status ik_head_await_tiles(struct ik_head *head, unsigned wanted, struct ik_error *error)
{
    const struct ik_usb *chip = head->link.usb;
    // This covers an attempt at loading that has just missed the tiles, and the next one.
    const uint64_t deadline = chip->ops->now_us(chip) + 300000;
    while (chip->ops->now_us(chip) < deadline) {
        unsigned found = head->running & (wanted ? wanted : ~0U);
        if (found && (found == wanted || !wanted || head->has_loaded))
            return ICEKEYS_OK;
        IK_TRY(exchange(head, error));
    }
    return ICEKEYS_OK;
}

icekeys_status ik_head_close(struct ik_head *head, struct ik_error *error)
{
    icekeys_status status = head->link.usb->ops->close(head->link.usb, error);
    free(head);
    return status;
}
