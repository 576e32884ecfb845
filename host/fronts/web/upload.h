// Holds the body of a request in memory while it arrives, within a limit for each body and a limit
// for all of them together.
#ifndef IK_FRONTS_WEB_UPLOAD_H
#define IK_FRONTS_WEB_UPLOAD_H

#include <stddef.h>

struct upload {
    size_t *total; // The bytes that all the server's uploads hold.
    int file;      // -1 until a byte has come, and after a refusal.
    size_t size;
    // Once the body is refused, these are the HTTP status and the cause. Until then they are 0.
    unsigned refusal;
    const char *cause;
};

struct upload upload_begin(size_t *total);
// A refused upload frees its memory at once, and ignores the rest of the body.
void upload_add(struct upload *upload, const char *bytes, size_t size);
void upload_release(struct upload *upload);

#endif
