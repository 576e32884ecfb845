// Answers the HTTP requests of the panel's web page.
#ifndef IK_FRONTS_WEB_ROUTES_H
#define IK_FRONTS_WEB_ROUTES_H

#include "base/bounds.h"
#include "console/batch.h"
#include "console/blocking_call.h"

// Shows a dropped file on a panel that has been handed over to other programs.
struct painter {
    // Returns a call that has not been started, or NULL if memory ran out.
    struct blocking_call *(*prepare)(void *context, int key, const char *path);
    void *context;
};

struct site {
    struct console *console;
    struct painter painter;
    bool is_unplugged[IK_MAX_BOARDS];
};

// A dropped file on its way to a key. Starts zeroed. Release it when the HTTP request ends.
struct drop {
    struct batch batch;
    struct blocking_call *painting; // Takes the batch's place on a panel that has been handed over.
    struct console *console;
    int key;
    char path[32];
};

bool drop_is_ready(const struct drop *drop);
void drop_release(struct drop *drop);

struct answer {
    unsigned status; // 0 while a dropped file is being drawn: ask again when the drop is ready.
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
