// A key as its datasheet describes it. A model sees only its terminals, and shares
// no table or code with the host library, so that the two check each other.
#ifndef SIM_KEY_H
#define SIM_KEY_H

#include "sim/base/violations.h"

#include <stdbool.h>
#include <stddef.h>

enum { KEY_MAX_WIDTH = 64, KEY_MAX_HEIGHT = 32 };

struct key_pins {
    bool clock, data, select_n;
};

struct key_options {
    // How far the wiring may move data against the clock. They add to setup and to hold.
    sim_time data_late, data_early;
    sim_time pause; // NKK: the silence after a picture.
    bool basic_set; // SB6432: a key without the enhanced commands.
};

// How an E3 key answers a read. The datasheets settle none of it, so tests vary it all.
struct key_voice {
    char id[32], serial[32];       // Sent as they are. Empty: nobody is there.
    sim_time delay, period, pause; // Before the first bit, of a bit, and between bytes.
    enum { VALID_AT_FALLING, VALID_AT_RISING, VALID_AT_FALLING_ONLY } edge;
};

// A reply under way.
struct key_speech {
    const char *text; // NULL while the key listens.
    unsigned quarters;
    sim_time next_step;
    bool driving, clock, data;
};

struct key_timing {
    sim_time shortest_period, shortest_phase, setup, hold;
    bool both_edges; // Setup and hold apply to the rising edge too.
};

// What the operator sees.
struct key_display {
    uint8_t dark[KEY_MAX_HEIGHT][KEY_MAX_WIDTH];
    uint8_t upper[3], lower[3]; // The backlight as red, green, blue.
    bool blanked, negative;
};

struct key;

struct key_model {
    const char *name;
    unsigned width, height;
    bool has_select;
    struct key_timing timing;
    size_t size; // Of the model's own struct, which begins with a struct key.

    void (*power_up)(struct key *key);
    // A falling clock edge while selected; `period` is the time since the last.
    void (*sample)(struct key *key, bool bit, sim_time period);
    // Rules about what must not be missing. Called before each change, and now and then.
    void (*watch)(struct key *key);
    void (*deselect)(struct key *key);
};

struct key {
    const struct key_model *model;
    struct key_options options;
    struct violations *log;
    unsigned number;
    char name[32];

    sim_time now;
    struct key_pins pins;
    sim_time clock_fell, clock_rose, data_changed, select_changed;

    struct key_voice voice;
    struct key_speech speech;

    struct key_display display;
    uint64_t pictures;       // Received, changed or not.
    uint64_t picture_digest; // FNV-1a over the pixels of each that differed from the last.
    uint64_t color_changes;
    sim_time first_picture, last_picture;
    sim_time period; // Between the last two falling edges.
};

extern const struct key_model key_sb6432, key_sd3624, key_nkk64x32, key_rgb16, key_lc24,
    key_sd3624_legacy;

const struct key_model *key_model_named(const char *name);

// Powers a key up at time 0 with its terminals high. Release it with free().
struct key *key_create(const struct key_model *model, unsigned number,
                       const struct key_options *options, struct violations *log);

// It forgets all that it was sent, and its counts start again.
void key_cycle_power(struct key *key, sim_time now);

void key_drive(struct key *key, sim_time now, struct key_pins pins);
void key_watch(struct key *key, sim_time now);

// Call at `speech.next_step`.
void key_speak(struct key *key, sim_time now);

// For the models.
#define KEY_VIOLATION(key, ...) violation((key)->log, (key)->now, (key)->name, __VA_ARGS__)
void key_require(struct key *key, const char *what, sim_time actual, sim_time least);
void key_show(struct key *key, bool (*is_dark)(const struct key *key, unsigned x, unsigned y));
// Answers once the clock has risen again.
void key_answer(struct key *key, const char *text);
void key_light_halves(struct key *key, const uint8_t upper[3], const uint8_t lower[3]);
void key_light(struct key *key, unsigned red, unsigned green, unsigned blue);

#endif
