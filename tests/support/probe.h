// Drives one key model's terminals directly, with timing that a test can make wrong on purpose.
#ifndef PROBE_H
#define PROBE_H

#include "sim/keys/key.h"
#include "tests/support/pictures.h"

struct probe {
    struct key *key;
    struct violations log;
    sim_time now;
    struct key_pins pins;
    // Data changes, the clock falls after `lead`, and rises after `low`; `tail` follows.
    sim_time lead, low, tail;
};

// A key at its top clock, with its power-up wait over. It lasts until the next call.
struct probe *probe_start(const char *family, struct key_options options);

void probe_wait(struct probe *probe, sim_time duration);
void probe_select(struct probe *probe, bool selected);
void probe_bit(struct probe *probe, bool bit);
// Changes data in the instant of the falling edge, as SPI mode 3 does.
void probe_bit_on_wrong_edge(struct probe *probe, bool bit);
void probe_byte(struct probe *probe, uint8_t byte);
void probe_word(struct probe *probe, uint8_t byte, bool even_parity);

// Bytes in hexadecimal, separated by spaces. "00*256" repeats one. For ScreenKeys they are
// framed, and a trailing 'e' asks for even parity.
void probe_send(struct probe *probe, const char *bytes);

#define assert_accepted(probe) assert_string_equal((probe)->log.first, "")
#define assert_rejected(probe, rule) assert_contains((probe)->log.first, rule)

#endif
