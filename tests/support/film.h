// A film is a random sequence of pictures that exercises every way of uploading, with a record of
// what each key must have shown.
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
// In each commit, some keys change a little, some change wholly, some go back to their previous
// picture, and some get another key's picture.
void film_play(struct film *film, int commits);
void film_play_noise(struct film *film, int commits);
// Fails the test unless every key has shown each of its pictures, bit for bit and in order.
void film_confirm(const struct film *film);

#endif
