// A stand-in for Companion's Satellite server on loopback, with `icekeys companion` as its client.
#ifndef SCRIPTED_COMPANION_H
#define SCRIPTED_COMPANION_H

#include "tests/support/testing.h"

#include <sys/types.h>

struct companion {
    int listener, port;
    FILE *client;
    pid_t icekeys;
};

// Listens, without starting a client.
struct companion companion_listen(void);
// Listens, and starts icekeys with `options`, directly followed by the server's address. Its
// standard error goes to the file "log".
struct companion companion_start(const char *options);
// Sends SIGTERM, and requires a clean stop.
void companion_stop(struct companion *companion);

// Takes the next connection and greets it. Returns its ADD-DEVICE line.
const char *companion_accept(struct companion *companion, const char *api_version);
void companion_hang_up(struct companion *companion);

void companion_say(struct companion *companion, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
// Returns the next line other than a PING, or NULL at the end. It lasts until the next call.
const char *companion_hear(struct companion *companion);
// Returns once the client has read all that was said.
void companion_sync(struct companion *companion);

// Lasts until the next call.
const char *base64_of(const void *bytes, size_t count);

#endif
