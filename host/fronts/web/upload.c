#include "fronts/web/upload.h"

#include <microhttpd.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MOST_BYTES = 16 << 20, MOST_TOTAL_BYTES = 32 << 20 };

struct upload upload_begin(size_t *total)
{
    return (struct upload){.total = total, .file = -1};
}

void upload_release(struct upload *upload)
{
    if (upload->file >= 0)
        close(upload->file);
    *upload->total -= upload->size;
    upload->file = -1;
    upload->size = 0;
}

static void refuse(struct upload *upload, unsigned status, const char *cause)
{
    upload_release(upload);
    upload->refusal = status;
    upload->cause = cause;
}

static void store(struct upload *upload, const char *bytes, size_t size)
{
    if (upload->file < 0)
        // Messages about the picture call it by this name.
        upload->file = memfd_create("the dropped file", MFD_CLOEXEC);
    upload->size += size;
    *upload->total += size;
    if (upload->file < 0 || write(upload->file, bytes, size) != (ssize_t)size)
        refuse(upload, MHD_HTTP_SERVICE_UNAVAILABLE,
               "icekeys lacks the memory or a file descriptor to hold the dropped file");
}

void upload_add(struct upload *upload, const char *bytes, size_t size)
{
    if (upload->refusal)
        return;
    if (upload->size + size > MOST_BYTES)
        refuse(upload, MHD_HTTP_CONTENT_TOO_LARGE, "the dropped file is over 16 MiB");
    else if (*upload->total + size > MOST_TOTAL_BYTES)
        refuse(upload, MHD_HTTP_SERVICE_UNAVAILABLE,
               "the files that are arriving are over 32 MiB together: drop this one again later");
    else
        store(upload, bytes, size);
}
