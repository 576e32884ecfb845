#include "sim/behaviour/head.h"

#include <string.h>

enum { HEADER = 3, CRC_BYTES = 4, REPORT_OVERHEAD = 7 };
// A tile's model needs room for its identity and its status.
enum { LEAST_ROOM = 64 };

static struct model *answering_tile(const struct model_head *head, unsigned ribbon)
{
    return head->answering >> ribbon & 1 ? head->tiles[ribbon] : NULL;
}

static void take_envelope(struct model_head *head, sim_time now)
{
    const uint8_t *envelope = head->envelope, *payload = envelope + HEADER;
    size_t length = head->envelope_length - HEADER - CRC_BYTES;
    unsigned kind = envelope[1] >> 4U;
    struct model *tile = answering_tile(head, envelope[1] & 0x0FU);
    if (!head->is_instant &&
        model_crc(envelope + 1, HEADER - 1 + length) != model_load(payload + length, CRC_BYTES)) {
        head->rejected++;
    } else if ((kind == IK_ENVELOPE_PACKETS || kind == IK_ENVELOPE_PART) && tile) {
        model_take_bytes(tile, payload, length, now);
    } else if (kind == IK_ENVELOPE_QUERY && length >= 4) {
        uint32_t argument = model_load(payload + length - 4, 4);
        head->token = (uint8_t)argument;
        head->identity_is_due |= argument >> IK_QUERY_IDENTIFY & 1;
        head->status_is_due = true;
    }
}

void model_head_take_bytes(struct model_head *head, const uint8_t *bytes, size_t count,
                           sim_time now)
{
    for (const uint8_t *end = bytes + count; bytes < end;) {
        if (head->envelope_length < HEADER) {
            head->envelope[head->envelope_length] = *bytes++;
            head->envelope_length += head->envelope[0] == IK_ENVELOPE_SYNC;
            continue;
        }
        size_t missing = HEADER + head->envelope[2] + 1U + CRC_BYTES - head->envelope_length;
        size_t at_hand = missing < (size_t)(end - bytes) ? missing : (size_t)(end - bytes);
        memcpy(head->envelope + head->envelope_length, bytes, at_hand);
        head->envelope_length += at_hand;
        bytes += at_hand;
        if (at_hand == missing) {
            take_envelope(head, now);
            head->envelope_length = 0;
        }
    }
}

void model_head_run_commands(struct model_head *head, sim_time now)
{
    for (unsigned ribbon = 0; ribbon < IK_RIBBONS; ribbon++)
        if (answering_tile(head, ribbon))
            model_run_commands(head->tiles[ribbon], now);
}

static uint8_t *add_own_reports(struct model_head *head, uint8_t *end)
{
    const uint32_t identity[4] = {
        IK_PROTOCOL_VERSION | IK_GATEWARE_VERSION << 8 | IK_BOARD_HEAD << 16, IK_RIBBONS};
    const uint32_t status[3] = {head->running | 1U << IK_HEAD_HAS_LOADED |
                                (uint32_t)head->rejected << IK_HEAD_REJECTED};
    if (head->identity_is_due)
        end = model_add_report(end, IK_REPORT_IDENTITY, head->token, identity, 4);
    if (head->status_is_due)
        end = model_add_report(end, IK_REPORT_STATUS, head->token, status, 3);
    head->identity_is_due = head->status_is_due = false;
    return end;
}

static void mark_reports(uint8_t *report, const uint8_t *end, unsigned ribbon)
{
    while (report < end) {
        report[0] = (uint8_t)(IK_TILE_REPORT_SYNC << 4 | ribbon);
        report += REPORT_OVERHEAD + 4 * (report[1] & 0x0F);
        report[-1] ^= (uint8_t)(~ribbon << 4 | ribbon);
    }
}

size_t model_head_give_bytes(struct model_head *head, uint8_t *bytes, size_t room, sim_time now)
{
    uint8_t *end = add_own_reports(head, bytes);
    for (unsigned turns = 0; turns < IK_RIBBONS && end + LEAST_ROOM <= bytes + room; turns++) {
        unsigned ribbon = head->next_turn++ % IK_RIBBONS;
        struct model *tile = answering_tile(head, ribbon);
        size_t count = tile ? model_give_bytes(tile, end, room - (size_t)(end - bytes), now) : 0;
        mark_reports(end, end + count, ribbon);
        end += count;
    }
    return (size_t)(end - bytes);
}

sim_time model_head_next_step(const struct model_head *head, sim_time now)
{
    sim_time next = NEVER;
    for (unsigned ribbon = 0; ribbon < IK_RIBBONS; ribbon++)
        if (answering_tile(head, ribbon))
            next = earlier(next, model_next_step(head->tiles[ribbon], now));
    return next;
}
