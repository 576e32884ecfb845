// The HTTP front end, which serves the panel's web page on the loopback address.
#ifndef IK_FRONTS_WEB_WEB_H
#define IK_FRONTS_WEB_WEB_H

#include "console/loop.h"
#include "fronts/web/routes.h"

struct web {
    struct front front;
    struct site site;
    struct MHD_Daemon *daemon;
    unsigned port;
    size_t uploaded_bytes;      // The memory that the bodies of unfinished requests hold.
    struct exchange *suspended; // The requests whose dropped files a worker is drawing.
};

// Starts the server, and adds it to the console's loop. A `port` of 0 picks a free one.
icekeys_status web_start(struct web *web, struct console *console, uint16_t port,
                         struct painter painter);
void web_stop(struct web *web);

#endif
