// The panel's page, served on loopback.
#ifndef IK_FRONTS_WEB_WEB_H
#define IK_FRONTS_WEB_WEB_H

#include "console/loop.h"
#include "fronts/web/routes.h"

struct web {
    struct front front;
    struct site site;
    struct MHD_Daemon *daemon;
    unsigned port;
};

// A port of 0 takes a free one. The console's loop serves it.
icekeys_status web_start(struct web *web, struct console *console, uint16_t port,
                         struct painter painter);
void web_stop(struct web *web);

#endif
