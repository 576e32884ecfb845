// The live panel's page, served on loopback.
#ifndef IK_FRONTS_WEB_WEB_H
#define IK_FRONTS_WEB_WEB_H

#include "console/console.h"

struct web {
    struct console *console;
    struct MHD_Daemon *daemon;
    unsigned port;
};

// A port of 0 takes a free one.
icekeys_status web_start(struct web *web, struct console *console, uint16_t port);
// Answers what comes within the time-out, on the calling thread.
void web_serve(struct web *web, int timeout_ms);
void web_stop(struct web *web);

#endif
