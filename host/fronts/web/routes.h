// What each of the page's addresses does.
#ifndef IK_FRONTS_WEB_ROUTES_H
#define IK_FRONTS_WEB_ROUTES_H

#include "console/console.h"

// Shows a dropped file. A failure's cause goes into the console.
struct painter {
    icekeys_status (*draw)(void *context, int key, const char *path);
    void *context;
};

struct site {
    struct console *console;
    struct painter painter;
    uint64_t unplugged; // A bit for each board.
};

struct answer {
    unsigned status;
    const char *type;
    char *body; // Release it with free(). NULL if memory ran out.
    size_t size;
};

struct answer answer_text(unsigned status, const char *text);

struct answer answer_get(struct site *site, const char *path);
// `body` is a file that holds it, or -1 if it was empty.
struct answer answer_post(struct site *site, const char *path, int body);

#endif
