#include "tests/support/probe.h"

static bool is_screenkey(const struct probe *probe)
{
    return probe->key->model->timing.both_edges;
}

struct probe *probe_start(const char *family, struct key_options options)
{
    static struct probe probe;
    free(probe.key);
    probe = (struct probe){.pins = {true, true, true}};
    probe.key = key_create(key_model_named(family), 7, &options, &probe.log);
    require(probe.key, "out of memory");

    sim_time period = probe.key->model->timing.shortest_period;
    probe.low = period / 2;
    probe.tail = is_screenkey(&probe) ? period / 4 : NS(20);
    probe.lead = period - probe.low - probe.tail;
    if (!is_screenkey(&probe))
        probe_wait(&probe, MS(10));
    if (probe.key->model->has_select)
        probe_select(&probe, true);
    return &probe;
}

void probe_wait(struct probe *probe, sim_time duration)
{
    probe->now += duration;
    key_watch(probe->key, probe->now);
}

static void drive_then_wait(struct probe *probe, bool clock, bool data, sim_time duration)
{
    probe->pins.clock = clock;
    probe->pins.data = data;
    key_drive(probe->key, probe->now, probe->pins);
    probe->now += duration;
}

void probe_select(struct probe *probe, bool selected)
{
    probe->pins.select_n = !selected;
    drive_then_wait(probe, true, true, 0);
}

void probe_bit(struct probe *probe, bool bit)
{
    drive_then_wait(probe, true, bit, probe->lead);
    drive_then_wait(probe, false, bit, probe->low);
    drive_then_wait(probe, true, bit, probe->tail);
}

void probe_bit_on_wrong_edge(struct probe *probe, bool bit)
{
    drive_then_wait(probe, false, bit, probe->low);
    drive_then_wait(probe, true, bit, probe->tail + probe->lead);
}

void probe_byte(struct probe *probe, uint8_t byte)
{
    for (int bit = 7; bit >= 0; bit--)
        probe_bit(probe, byte >> bit & 1);
}

void probe_word(struct probe *probe, uint8_t byte, bool even_parity)
{
    unsigned parity = __builtin_parity(byte) ^ !even_parity;
    unsigned word = 3U << 10 | parity << 9 | (unsigned)byte << 1;
    for (int bit = 0; bit < 12; bit++)
        probe_bit(probe, word >> bit & 1);
}

void probe_send(struct probe *probe, const char *bytes)
{
    while (*bytes) {
        const char digits[] = {bytes[0], bytes[1], '\0'};
        uint8_t byte = (uint8_t)strtoul(digits, NULL, 16);
        for (long count = bytes[2] == '*' ? strtol(bytes + 3, NULL, 10) : 1; count > 0; count--) {
            if (is_screenkey(probe))
                probe_word(probe, byte, bytes[2] == 'e');
            else
                probe_byte(probe, byte);
        }
        bytes += strcspn(bytes, " ");
        bytes += strspn(bytes, " ");
    }
}
