// The code that all key models share. It checks the clock's period and phases, and the setup and
// hold times of data and select. It also keeps the key's display, and sends its replies.
#include "sim/keys/key.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const uint64_t FNV_BASIS = 0xcbf29ce484222325U, FNV_PRIME = 0x100000001b3U;

// NKK's select setup and hold. No other family has the terminal.
static const sim_time SELECT_MARGIN = NS(10);

// The members before `voice` describe the key and its terminals, so they survive a loss of power.
void key_cycle_power(struct key *key, sim_time now)
{
    const size_t lasting = offsetof(struct key, voice);
    memset((char *)key + lasting, 0, key->model->size - lasting);
    key->now = now;
    key->picture_digest = FNV_BASIS;
    key->speech.next_step = NEVER;
    key->model->power_up(key);
}

struct key *key_create(const struct key_model *model, unsigned number,
                       const struct key_options *options, struct violations *log)
{
    struct key *key = calloc(1, model->size);
    if (!key)
        return NULL;
    key->model = model;
    key->options = *options;
    key->log = log;
    key->number = number;
    snprintf(key->name, sizeof key->name, "key %u (%s)", number, model->name);
    key->pins = (struct key_pins){true, true, true};
    key->clock_fell = key->clock_rose = key->data_changed = key->select_changed = LONG_AGO;
    key_cycle_power(key, 0);
    return key;
}

void key_require(struct key *key, const char *what, sim_time actual, sim_time least)
{
    require_time(key->log, key->now, key->name, what, actual, least);
}

static bool is_listening(const struct key *key)
{
    return !key->model->has_select || !key->pins.select_n;
}

static void require_setup(struct key *key, const char *what, sim_time since, sim_time least)
{
    key_require(key, what, key->now - since, least + key->options.data_late);
}

static void require_hold(struct key *key, const char *what, sim_time since, sim_time least)
{
    key_require(key, what, key->now - since, least + key->options.data_early);
}

static void change_select(struct key *key, bool select_n)
{
    if (!key->pins.clock)
        KEY_VIOLATION(key, "select changed while the clock was low");
    require_hold(key, "select hold", key->clock_rose, SELECT_MARGIN);
    key->pins.select_n = select_n;
    key->select_changed = key->now;
    if (select_n)
        key->model->deselect(key);
}

static void change_data(struct key *key, bool data)
{
    const struct key_timing *timing = &key->model->timing;
    if (is_listening(key)) {
        require_hold(key, "data hold after the falling edge", key->clock_fell, timing->hold);
        if (timing->both_edges)
            require_hold(key, "data hold after the rising edge", key->clock_rose, timing->hold);
    }
    key->pins.data = data;
    key->data_changed = key->now;
}

static void raise_clock(struct key *key)
{
    const struct key_timing *timing = &key->model->timing;
    if (is_listening(key)) {
        key_require(key, "the clock's low phase", key->now - key->clock_fell,
                    timing->shortest_phase);
        if (timing->both_edges)
            require_setup(key, "data setup before the rising edge", key->data_changed,
                          timing->setup);
    }
    key->pins.clock = true;
    key->clock_rose = key->now;
    if (key->speech.text)
        key->speech.next_step = key->now + key->voice.delay;
}

static void lower_clock(struct key *key)
{
    const struct key_timing *timing = &key->model->timing;
    sim_time period = key->now - key->clock_fell;
    key->pins.clock = false;
    key->clock_fell = key->now;
    if (!is_listening(key))
        return;

    require_setup(key, "data setup before the falling edge", key->data_changed, timing->setup);
    require_setup(key, "select setup", key->select_changed, SELECT_MARGIN);
    key_require(key, "the clock's high phase", key->now - key->clock_rose, timing->shortest_phase);
    key_require(key, "the clock period", period, timing->shortest_period);
    if (key->speech.text)
        KEY_VIOLATION(key, "the board kept clocking when the key was about to answer");
    key->period = period;
    key->model->sample(key, key->pins.data, period);
}

void key_watch(struct key *key, sim_time now)
{
    key->now = now;
    if (key->model->watch)
        key->model->watch(key);
}

void key_drive(struct key *key, sim_time now, struct key_pins pins)
{
    if (key->speech.driving)
        return;
    key_watch(key, now);
    // With this order, a change at the same instant as a clock edge has a setup or hold time of
    // zero.
    if (pins.clock && !key->pins.clock)
        raise_clock(key);
    if (key->model->has_select && pins.select_n != key->pins.select_n)
        change_select(key, pins.select_n);
    if (pins.data != key->pins.data)
        change_data(key, pins.data);
    if (!pins.clock && key->pins.clock)
        lower_clock(key);
}

void key_answer(struct key *key, const char *text)
{
    if (*text)
        key->speech = (struct key_speech){text, 0, NEVER, false, true, true};
}

// Each call sends a quarter of a bit. The clock is low in the middle two quarters.
void key_speak(struct key *key, sim_time now)
{
    static const unsigned data_changes_in[] = {
        [VALID_AT_FALLING] = 3, [VALID_AT_RISING] = 1, [VALID_AT_FALLING_ONLY] = 2};
    struct key_speech *speech = &key->speech;
    unsigned bits = 8 * (unsigned)strlen(speech->text), quarter = speech->quarters++;
    if (quarter == 4 * bits) {
        *speech = (struct key_speech){.next_step = NEVER};
        return;
    }

    unsigned change = data_changes_in[key->voice.edge];
    unsigned bit = change == 1 ? (quarter + 3) / 4 - 1 : (quarter + 4 - change) / 4;
    speech->driving = true;
    speech->clock = quarter % 4 == 0 || quarter % 4 == 3;
    speech->data = bit >= bits || ((unsigned char)speech->text[bit / 8] >> (7 - bit % 8) & 1);
    speech->next_step = now + key->voice.period / 4 + (quarter % 32 == 31 ? key->voice.pause : 0);
}

void key_count_picture(struct key *key, bool has_changed)
{
    uint64_t digest = key->picture_digest;
    for (unsigned y = 0; has_changed && y < key->model->height; y++)
        for (unsigned x = 0; x < key->model->width; x++)
            digest = (digest ^ key->display.dark[y][x]) * FNV_PRIME;
    key->picture_digest = digest;

    key->last_picture = key->now + key->log->skipped;
    if (key->pictures++ == 0)
        key->first_picture = key->last_picture;
}

void key_light_halves(struct key *key, const uint8_t upper[3], const uint8_t lower[3])
{
    struct key_display *display = &key->display;
    key->color_changes +=
        memcmp(display->upper, upper, 3) != 0 || memcmp(display->lower, lower, 3) != 0;
    memcpy(display->upper, upper, 3);
    memcpy(display->lower, lower, 3);
}

void key_light(struct key *key, unsigned red, unsigned green, unsigned blue)
{
    const uint8_t color[3] = {(uint8_t)red, (uint8_t)green, (uint8_t)blue};
    key_light_halves(key, color, color);
}
