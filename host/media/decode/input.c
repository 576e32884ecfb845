#include "media/decode/input.h"

#include "base/url.h"
#include "base/util.h"
#include "media/decode/background.h"
#include "media/decode/network.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

// The most that Linux gives a pipe without privileges.
enum { PIPE_BYTES = 1 << 20 };

icekeys_status ik_input_open(struct ik_input *input, const char *path, struct ik_reading reading,
                             struct ik_error *error)
{
    struct stat status;
    input->reading = reading;
    input->cancel = -1;
    input->descriptor = ik_open_file(path, reading.patience != IK_UNTIL_A_SIGNAL, input->name);
    if (input->descriptor < 0 && ik_is_url(path))
        return ik_fail(error, ICEKEYS_ERROR_FILE,
                       "%s is a URL, which can only be played by itself: use play, or download it",
                       input->name);
    if (input->descriptor < 0 || fstat(input->descriptor, &status) != 0)
        return ik_fail(error, ICEKEYS_ERROR_FILE, "cannot read %s: %s%s", input->name,
                       ik_why_not_opened(), errno == EILSEQ ? "" : "; check its name and rights");
    input->seekable = S_ISREG(status.st_mode);
    input->position = input->seekable ? lseek(input->descriptor, 0, SEEK_CUR) : 0;
    // With room for whole frames, their writer need not wait for us, and its lead can be measured.
    if (S_ISFIFO(status.st_mode) && fcntl(input->descriptor, F_GETPIPE_SZ) < PIPE_BYTES)
        fcntl(input->descriptor, F_SETPIPE_SZ, PIPE_BYTES);
    if ((input->seekable && !reading.is_live) || S_ISDIR(status.st_mode))
        input->reading.patience = IK_UNTIL_A_SIGNAL;
    if (input->reading.patience == IK_UNTIL_CANCELLED &&
        (input->cancel = eventfd(0, EFD_CLOEXEC)) < 0)
        return ik_fail(error, ICEKEYS_ERROR_SYSTEM, "cannot make a file descriptor: %s",
                       strerror(errno));
    return ICEKEYS_OK;
}

icekeys_status ik_input_connect(struct ik_input *input, const char *url, struct ik_reading reading,
                                AVIOInterruptCB interrupt, struct ik_error *error)
{
    *input = (struct ik_input){reading, .descriptor = -1, url, interrupt, .cancel = -1};
    ik_name_url(url, input->name, sizeof input->name);
    if (ik_url_delivers_packets(url))
        return ICEKEYS_OK;
    int result = ik_url_open_bytes(url, &interrupt, &input->network);
    if (result < 0) {
        ik_input_note_network_error(input, result);
        return ik_input_fail(input, error);
    }
    input->seekable = input->network->seekable & AVIO_SEEKABLE_NORMAL && ik_input_size(input) > 0;
    return ICEKEYS_OK;
}

void ik_input_note_network_error(struct ik_input *input, int problem)
{
    input->network_error = problem;
    input->read_error = EIO;
}

icekeys_status ik_input_fail(const struct ik_input *input, struct ik_error *error)
{
    char cause[128];
    if (input->network_error)
        ik_describe_network_error(input->url, input->network_error, input->network != NULL, cause,
                                  sizeof cause);
    return ik_fail(error, ICEKEYS_ERROR_FILE, "cannot read %s: %s", input->name,
                   input->network_error ? cause : strerror(input->read_error));
}

icekeys_status ik_input_begin(struct ik_input *input, struct ik_error *error)
{
    if (ik_input_peek(input, 1) || (input->url && !input->network))
        return ICEKEYS_OK;
    if (input->network_error)
        return ik_input_fail(input, error);
    return ik_fail(error, ICEKEYS_ERROR_FILE, "cannot read %s: %s; give a picture or a video",
                   input->name, input->read_error ? strerror(input->read_error) : "it is empty");
}

void ik_input_cancel(const struct ik_input *input)
{
    if (input->cancel >= 0)
        eventfd_write(input->cancel, 1);
}

void ik_input_close(struct ik_input *input)
{
    if (input->descriptor >= 0)
        close(input->descriptor);
    if (input->cancel >= 0)
        close(input->cancel);
    input->descriptor = input->cancel = -1;
    avio_closep(&input->network);
}

// Waits for as long as `patience` allows. Returns 0, or an errno that says why reading must stop.
static int await_bytes(const struct ik_input *input)
{
    struct pollfd ready[] = {{input->descriptor, POLLIN, 0}, {input->cancel, POLLIN, 0}};
    if (ik_background_is_abandoned())
        return ECANCELED;
    if (input->reading.patience == IK_UNTIL_A_SIGNAL)
        return 0;
    bool had_turn = ik_background_give_up_turn();
    int count =
        poll(ready, IK_COUNT(ready), input->reading.patience == IK_FOR_A_SECOND ? 1000 : -1);
    if (count <= 0)
        return count == 0 ? ETIME : errno;
    if (had_turn && !ik_background_admit(INT64_MAX))
        return ECANCELED;
    return ready[1].revents ? ECANCELED : 0;
}

// These two return how many bytes they read, which is 0 at the end and on an error.
static size_t read_descriptor(struct ik_input *input, uint8_t *room, size_t size)
{
    if ((input->read_error = await_bytes(input)))
        return 0;
    ssize_t count = input->seekable ? pread(input->descriptor, room, size, input->position)
                                    : read(input->descriptor, room, size);
    if (count < 0)
        input->read_error = errno;
    return count > 0 ? (size_t)count : 0;
}

static size_t read_network(struct ik_input *input, uint8_t *room, size_t size)
{
    int64_t count = input->seekable ? avio_seek(input->network, input->position, SEEK_SET) : 0;
    if (count >= 0)
        count = avio_read_partial(input->network, room, (int)size);
    if (count < 0 && count != AVERROR_EOF)
        ik_input_note_network_error(input, (int)count);
    return count > 0 ? (size_t)count : 0;
}

static bool fill(struct ik_input *input)
{
    input->end -= input->next;
    memmove(input->buffer, input->buffer + input->next, input->end);
    input->next = 0;
    if (input->read_error || (input->descriptor < 0 && !input->network))
        return false;

    size_t count = (input->descriptor < 0 ? read_network : read_descriptor)(
        input, input->buffer + input->end, sizeof input->buffer - input->end);
    input->has_ended = count == 0 && !input->read_error;
    input->end += count;
    input->position += (int64_t)count;
    return count > 0;
}

const uint8_t *ik_input_peek(struct ik_input *input, size_t count)
{
    while (input->end - input->next < count)
        if (!fill(input))
            return NULL;
    return input->buffer + input->next;
}

size_t ik_input_read(struct ik_input *input, uint8_t *bytes, size_t count)
{
    if (!ik_input_peek(input, 1))
        return 0;
    count = IK_MIN(count, input->end - input->next);
    memcpy(bytes, input->buffer + input->next, count);
    input->next += count;
    return count;
}

bool ik_input_read_exactly(struct ik_input *input, uint8_t *bytes, size_t count)
{
    for (size_t got = 1; count > 0 && got > 0; bytes += got, count -= got)
        got = ik_input_read(input, bytes, count);
    return count == 0;
}

icekeys_status ik_input_read_all(struct ik_input *input, struct ik_contents *all,
                                 struct ik_error *error)
{
    enum { MOST_BYTES = 1 << 29 };
    *all = (struct ik_contents){NULL, 0};
    int problem = 0;
    for (size_t room = 0, count = 1; count > 0 && !problem; all->count += count) {
        if (all->count == room) {
            room = IK_MAX(2 * room, sizeof input->buffer);
            uint8_t *larger = room <= MOST_BYTES ? realloc(all->bytes, room + 1) : NULL;
            problem = larger ? 0 : room > MOST_BYTES ? EFBIG : ENOMEM;
            all->bytes = larger ? larger : all->bytes;
        }
        count = problem ? 0 : ik_input_read(input, all->bytes + all->count, room - all->count);
        problem = problem ? problem : input->read_error;
    }
    if (!problem) {
        all->bytes[all->count] = 0;
        return ICEKEYS_OK;
    }
    free(all->bytes);
    *all = (struct ik_contents){NULL, 0};
    input->read_error = problem;
    return ik_input_fail(input, error);
}

icekeys_status ik_input_make_seekable(struct ik_input *input, struct ik_error *error)
{
    struct ik_contents all;
    if (input->seekable)
        return ICEKEYS_OK;
    IK_TRY(ik_input_read_all(input, &all, error));
    int copy = memfd_create("input", MFD_CLOEXEC);
    input->seekable = copy >= 0 && pwrite(copy, all.bytes, all.count, 0) == (ssize_t)all.count;
    free(all.bytes);
    if (input->descriptor >= 0)
        close(input->descriptor);
    input->descriptor = copy;
    input->position = 0;
    input->reading.patience = IK_UNTIL_A_SIGNAL;
    return input->seekable ? ICEKEYS_OK : ik_fail_memory(error);
}

int64_t ik_input_seek(struct ik_input *input, int64_t offset, int whence)
{
    if (whence == SEEK_CUR)
        offset += ik_input_offset(input);
    else if (whence == SEEK_END)
        offset += ik_input_size(input);
    if (!input->seekable || offset < 0) {
        errno = input->seekable ? EINVAL : ESPIPE;
        return -1;
    }
    input->next = input->end = 0;
    return input->position = offset;
}

int64_t ik_input_size(const struct ik_input *input)
{
    struct stat status;
    if (input->network) {
        int64_t size = avio_size(input->network);
        return size > 0 ? size : -1;
    }
    return input->seekable && fstat(input->descriptor, &status) == 0 ? status.st_size : -1;
}

int ik_input_bytes_in_pipe(const struct ik_input *input, bool *is_half_full)
{
    int count = 0, room = fcntl(input->descriptor, F_GETPIPE_SZ);
    if (room > 0)
        ioctl(input->descriptor, FIONREAD, &count);
    *is_half_full = count >= room / 2;
    return count;
}

bool ik_input_would_block(const struct ik_input *input)
{
    struct pollfd ready = {.fd = input->descriptor, .events = POLLIN};
    return input->next == input->end && poll(&ready, 1, 0) == 0;
}
