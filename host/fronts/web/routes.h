// Answers the HTTP requests of the panel's web page.
#ifndef IK_FRONTS_WEB_ROUTES_H
#define IK_FRONTS_WEB_ROUTES_H

#include "console/console.h"

// A callback that shows a file which the user has dropped on a key. It puts the cause of a failure
// in the console's error.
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
// Whether answer_post() would use the body of a request to `path`.
bool takes_body(const struct site *site, const char *path);
// `body` is the descriptor of a file that holds the request's body, or -1 if the body was empty.
struct answer answer_post(struct site *site, const char *path, int body);

#endif
