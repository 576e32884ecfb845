// A key as its datasheet describes it. A model sees only its terminals, and shares
// no table or code with the host library, so that the two check each other.
#ifndef SIM_KEY_H
#define SIM_KEY_H

#include "sim/base/violations.h"

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

enum { KEY_MAX_WIDTH = 64, KEY_MAX_HEIGHT = 32 };

struct key_pins {
    bool clock, data, select_n;
};

struct key_options {
    // How much later or earlier than the clock the wiring may deliver the data. `data_late` is
    // added to the required setup time, and `data_early` to the required hold time.
    sim_time data_late, data_early;
    sim_time pause; // NKK: the pause that must follow a picture.
    bool basic_set; // SB6432: a key without the enhanced commands.
};

// How an E3 key replies to a request for its ID or serial number. The datasheets specify none of
// this, so the tests vary all of it.
struct key_voice {
    // The replies, which are sent unchanged. With an empty one, the key does not reply at all.
    char id[32], serial[32];
    // The time before the first bit, the length of a bit, and the time between bytes.
    sim_time delay, period, pause;
    enum { VALID_AT_FALLING, VALID_AT_RISING, VALID_AT_FALLING_ONLY } edge;
};

// The state of a reply that the key is sending.
struct key_speech {
    const char *text;  // NULL while the key listens.
    unsigned quarters; // The number of quarter bits that have been sent.
    sim_time next_step;
    bool driving, clock, data;
};

struct key_timing {
    sim_time shortest_period, shortest_phase, setup, hold;
    bool both_edges; // Setup and hold apply to the rising edge too.
};

// What the key shows: its pixels and its backlight.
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
    size_t size; // The size of the model's own struct, which begins with a struct key.

    void (*power_up)(struct key *key);
    // Called at each falling clock edge while the key is selected. `period` is the time since the
    // previous falling edge.
    void (*sample)(struct key *key, bool bit, sim_time period);
    // A shortcut for the behavioural model, which may be NULL. It has the effect of seven calls of
    // `sample`, with the last at `now`. It returns false, and does nothing, unless the bit before
    // them was the first of a byte.
    bool (*sample_rest_of_byte)(struct key *key, unsigned low_bits, sim_time period);
    // Checks the rules that are broken when nothing happens, such as a clock that stops. It is
    // called before each change of the terminals, and periodically.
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

    struct key_voice voice;   // What this key replies to a request for its ID, and how fast.
    struct key_speech speech; // The reply that it is sending now.

    struct key_display display;
    uint64_t pictures; // The number of pictures received, even if they changed nothing.
    // An FNV-1a hash of every picture that differed from the one before it.
    uint64_t picture_digest;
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

// Switches the key off and on. It forgets all that it was sent, and its counters start again.
void key_cycle_power(struct key *key, sim_time now);

void key_drive(struct key *key, sim_time now, struct key_pins pins);
void key_watch(struct key *key, sim_time now);

// Call at `speech.next_step`.
void key_speak(struct key *key, sim_time now);

// The rest is only for the key models.
#define KEY_VIOLATION(key, ...) violation((key)->log, (key)->now, (key)->name, __VA_ARGS__)
void key_require(struct key *key, const char *what, sim_time actual, sim_time least);
// Counts a picture that the key has received. `has_changed` says that `display.dark` is now new.
void key_count_picture(struct key *key, bool has_changed);
// Starts a reply. Its delay counts from the next rise of the clock.
void key_answer(struct key *key, const char *text);
void key_light_halves(struct key *key, const uint8_t upper[3], const uint8_t lower[3]);
void key_light(struct key *key, unsigned red, unsigned green, unsigned blue);

// Puts a new picture on the display, and counts it. It is inline so that `is_dark` can be.
static inline void key_show(struct key *key,
                            bool (*is_dark)(const struct key *key, unsigned x, unsigned y))
{
    const unsigned width = key->model->width, height = key->model->height;
    bool has_changed = false;
    for (unsigned y = 0; y < height; y++) {
        uint8_t row[KEY_MAX_WIDTH];
        for (unsigned x = 0; x < width; x++)
            row[x] = is_dark(key, x, y);
        has_changed |= memcmp(key->display.dark[y], row, width) != 0;
        memcpy(key->display.dark[y], row, width);
    }
    key_count_picture(key, has_changed);
}

#endif
