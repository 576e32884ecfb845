// Random sequences of pictures that call for every way of uploading, and what keys must make of
// them.
#ifndef SUPPORT_FILM_H
#define SUPPORT_FILM_H

#include "tests/support/pictures.h"

enum { FILM_KEYS = 256 };

struct film {
    icekeys *panel;
    int keys;
    struct picture showing[FILM_KEYS], before[FILM_KEYS];
    uint64_t digests[FILM_KEYS];
};

// Starts the keys up, blank. The film lasts until the next call.
struct film *film_begin(icekeys *panel);
// Each commit changes some keys a little, some wholly, some back, and some to a twin.
void film_play(struct film *film, int commits);
void film_play_noise(struct film *film, int commits);
// Every key has shown each of its pictures, bit for bit and in order.
void film_confirm(const struct film *film);

#endif
