// Answers the HTTP requests of the panel's web page.
#ifndef IK_FRONTS_WEB_ROUTES_H
#define IK_FRONTS_WEB_ROUTES_H

#include "console/batch.h"

// A callback that shows a dropped file on a panel that has been handed over to other programs. It
// puts the cause of a failure in the console's error.
struct painter {
    icekeys_status (*draw)(void *context, int key, const char *path);
    void *context;
};

struct site {
    struct console *console;
    struct painter painter;
    uint64_t unplugged; // A bit for each board.
};

// A dropped file on its way to a key. Starts zeroed. Abandon its batch when the request ends.
struct drop {
    struct batch batch;
    struct console *console;
    int key;
    char path[32];
};

struct answer {
    unsigned status; // 0 while a dropped file is being drawn: ask again when its batch is ready.
    const char *type;
    char *body; // Release it with free(). NULL if memory ran out.
    size_t size;
};

struct answer answer_text(unsigned status, const char *text);

struct answer answer_get(struct site *site, const char *path);
// Whether answer_post() would use the body of a request to `path`.
bool takes_body(const struct site *site, const char *path);
// `body` is the descriptor of a file that holds the request's body, or -1 if the body was empty.
struct answer answer_post(struct site *site, const char *path, int body, struct drop *drop);

#endif
