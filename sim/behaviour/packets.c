// The behavioural model's end of the link. It takes packets and writes reports, in the formats of
// docs/protocol.md.
#include "sim/behaviour/model.h"

#include <string.h>

enum { HEADER = 6, CRC_BYTES = 4, LONGEST_REPORT = 3 + 4 * 4 + CRC_BYTES };
enum { CLOCK_KHZ = 48000, CREDIT = 8192, DEFAULT_LOCKOUT = 160 };

uint32_t model_crc(const uint8_t *bytes, size_t count)
{
    static uint32_t table[256];
    for (uint32_t byte = 0; byte < 256 && !table[255]; byte++) {
        table[byte] = byte;
        for (int bit = 0; bit < 8; bit++)
            table[byte] = table[byte] >> 1 ^ (table[byte] & 1 ? 0xEDB88320 : 0);
    }
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < count; i++)
        crc = crc >> 8 ^ table[(crc ^ bytes[i]) & 0xFF];
    return ~crc;
}

uint32_t model_load(const uint8_t *bytes, size_t count)
{
    uint32_t number = 0;
    while (count-- > 0)
        number = number << 8 | bytes[count];
    return number;
}

static uint8_t *store(uint8_t *bytes, uint32_t word)
{
    for (int i = 0; i < 4; i++)
        *bytes++ = (uint8_t)(word >> 8 * i);
    return bytes;
}

void model_init(struct model *model, struct model_build build, struct panel *panel,
                struct switches *switches)
{
    memset(model, 0, sizeof *model);
    model->build = build;
    model->panel = panel;
    model->switches = switches;
    for (unsigned port = 0; port < build.ports; port++)
        model->ports[port].timing = (struct model_timing){.lead = 6, .low = 12, .tail = 6};
}

static void greet(struct model *model, sim_time now)
{
    memset(&model->session, 0, sizeof model->session);
    model->session.greeted = model->identity_is_due = true;
    model->session.lockout = DEFAULT_LOCKOUT;
    model->session.next_scan = now;
}

static void add_to_stream(struct model_session *session, const uint8_t *bytes, size_t count)
{
    size_t to_end = sizeof session->stream - session->received,
           first = count < to_end ? count : to_end;
    memcpy(session->stream + session->received, bytes, first);
    memcpy(session->stream, bytes + first, count - first);
    session->received = (uint16_t)(session->received + count);
}

static void take_packet(struct model *model, sim_time now)
{
    struct model_session *session = &model->session;
    const uint8_t *packet = model->packet;
    size_t length = model->packet_length - HEADER - CRC_BYTES;
    uint16_t first = (uint16_t)model_load(packet + 2, 2);
    model->status_is_due = true;
    if (!model->build.is_instant && model_crc(packet + 1, HEADER - 1 + length) !=
                                        model_load(packet + HEADER + length, CRC_BYTES)) {
        model->rejected++;
    } else if (packet[1] == IK_PACKET_HELLO) {
        greet(model, now);
        model->token = packet[4];
    } else if (packet[1] == IK_PACKET_POLL) {
        // A change that found no room for its record may find some now.
        session->is_debouncing |= !model_has_record_room(model);
        session->first_unacknowledged = (uint8_t)first;
        session->first_unsent = packet[4] == model->token ? session->first_unsent : (uint8_t)first;
        model->token = packet[4];
    } else if (packet[1] == IK_PACKET_STREAM) {
        size_t room = UINT16_MAX - (uint16_t)(session->received - session->consumed);
        bool is_next = session->greeted && first == session->received && length <= room;
        model->rejected = (uint8_t)(model->rejected + !is_next);
        if (is_next)
            add_to_stream(session, packet + HEADER, length);
    }
}

void model_take_bytes(struct model *model, const uint8_t *bytes, size_t count, sim_time now)
{
    model_scan_contacts(model, now);
    for (size_t i = 0; i < count; i++) {
        if (model->packet_length == 0 && bytes[i] != IK_PACKET_SYNC)
            continue;
        model->packet[model->packet_length++] = bytes[i];
        if (model->packet_length < HEADER)
            continue;
        bool has_payload = model->packet[1] == IK_PACKET_STREAM;
        size_t payload = has_payload ? model_load(model->packet + 4, 2) % IK_MAX_PAYLOAD + 1 : 0;
        size_t missing = HEADER + payload + CRC_BYTES - model->packet_length;
        size_t at_hand = missing < count - i - 1 ? missing : count - i - 1;
        memcpy(model->packet + model->packet_length, bytes + i + 1, at_hand);
        model->packet_length += at_hand;
        i += at_hand;
        if (at_hand == missing) {
            take_packet(model, now);
            model->packet_length = 0;
        }
    }
}

uint8_t *model_add_report(uint8_t *start, unsigned kind, uint8_t tag, const uint32_t *words,
                          unsigned count)
{
    uint8_t *end = start + 3;
    start[0] = IK_REPORT_SYNC;
    start[1] = (uint8_t)(kind << 4 | count);
    start[2] = tag;
    for (unsigned i = 0; i < count; i++)
        end = store(end, words[i]);
    return store(end, model_crc(start + 1, (size_t)(end - start - 1)));
}

static uint8_t *add_identity(const struct model *model, uint8_t *end)
{
    const struct model_build *build = &model->build;
    uint32_t features = 1U << IK_FEATURE_BACK_PRESSURE | 1U << IK_FEATURE_PATCH |
                        (uint32_t)(build->rows > 1) << IK_FEATURE_SLOW_SHIFT;
    uint32_t jumpers = build->clock_jumpers << IK_JUMPER_CLOCK | build->read_jumpers
                                                                     << IK_JUMPER_READ;
    const uint32_t words[] = {
        IK_PROTOCOL_VERSION | IK_GATEWARE_VERSION << 8 | build->type << 16 | features << 24,
        build->ports | build->data_lines << 8 | build->rows << 16 | jumpers << 24,
        CLOCK_KHZ | (uint32_t)CREDIT << 16, IK_MAX_PAYLOAD | build->saved_state_bytes << 16};
    return model_add_report(end, IK_REPORT_IDENTITY, model->token, words, 4);
}

static uint8_t *add_status_if_due(struct model *model, uint8_t *end, sim_time now)
{
    const struct model_session *session = &model->session;
    uint32_t flags = (uint32_t)model->in_use << IK_STATUS_IN_USE | (uint32_t)session->greeted
                                                                       << IK_STATUS_GREETED;
    for (unsigned port = 0; port < model->build.ports; port++)
        flags |= (uint32_t)(model->ports[port].timing.now > now && !model->ports[port].refreshing)
                 << port;
    const uint32_t words[] = {
        flags | (uint32_t)session->transfers << 8 | (uint32_t)model->rejected << 16 |
            (uint32_t)session->next_record << 24,
        session->received | (uint32_t)session->consumed << 16, (uint32_t)(now / US(1))};
    if (!model->status_is_due && memcmp(words, model->last_status, sizeof model->last_status) == 0)
        return end;
    model->status_is_due = false;
    memcpy(model->last_status, words, sizeof model->last_status);
    return model_add_report(end, IK_REPORT_STATUS, model->token, words, 3);
}

size_t model_give_bytes(struct model *model, uint8_t *bytes, size_t room, sim_time now)
{
    struct model_session *session = &model->session;
    uint8_t *end = bytes;
    model_run_commands(model, now);
    model_scan_contacts(model, now);
    if (model->identity_is_due)
        end = add_identity(model, end);
    model->identity_is_due = false;
    end = add_status_if_due(model, end, now);
    for (; session->first_unsent != session->next_record && end + LONGEST_REPORT <= bytes + room;
         session->first_unsent++)
        end = model_add_report(end, IK_REPORT_RECORD, session->first_unsent,
                               &session->records[session->first_unsent], 1);
    return (size_t)(end - bytes);
}

sim_time model_next_step(const struct model *model, sim_time now)
{
    sim_time next = model_next_useful_scan(model);
    for (unsigned number = 0; number < model->build.ports; number++) {
        const struct model_port *port = &model->ports[number];
        if (port->timing.now > now)
            next = earlier(next, port->timing.now);
        else if (port->may_refresh)
            next = earlier(next, port->refreshed + port->refresh_period);
    }
    return next;
}
