// A buffered file, pipe or network stream. We open it ourselves, so that FFmpeg can never take a
// file's name for a URL.
#ifndef IK_MEDIA_DECODE_INPUT_H
#define IK_MEDIA_DECODE_INPUT_H

#include "base/error.h"
#include "media/decode/file.h"

#include <libavformat/avio.h>

// How long a read from a pipe may wait.
enum ik_patience { IK_UNTIL_A_SIGNAL, IK_FOR_A_SECOND, IK_UNTIL_CANCELLED };

// How an input is to be read.
struct ik_reading {
    enum ik_patience patience;
    bool is_live;
    // With a width above 0, the input is frames of this size and AVPixelFormat, with no header.
    int raw_width, raw_height, raw_format;
    int target_width, target_height; // The pixels for which a feed renders a vector drawing.
};

struct ik_input {
    struct ik_reading reading;
    int descriptor; // -1 for a URL.

    const char *url; // NULL for a file or a pipe.
    AVIOInterruptCB interrupt;
    AVIOContext *network; // NULL if the URL delivers packets, which the demuxer reads by itself.
    bool has_duration;    // The URL delivers packets, and its server has stated how long they last.
    int network_error;    // The FFmpeg error that ended reading, or 0.

    bool seekable;
    // Where a seekable file is read next. The descriptor's own position may be shared.
    int64_t position;
    bool has_ended;                // The latest read reached the end of the file.
    int read_error;                // The errno that ended reading, or 0.
    int cancel;                    // An eventfd, for IK_UNTIL_CANCELLED.
    char name[IK_FILE_NAME_BYTES]; // For messages.

    size_t next, end; // The unread part of `buffer`.
    uint8_t buffer[65536];
};

// Close the input even on failure.
icekeys_status ik_input_open(struct ik_input *input, const char *path, struct ik_reading reading,
                             struct ik_error *error);
// The same for a URL, which must outlive the input. It blocks until `interrupt` gives up.
icekeys_status ik_input_connect(struct ik_input *input, const char *url, struct ik_reading reading,
                                AVIOInterruptCB interrupt, struct ik_error *error);
// Ends reading because of an FFmpeg error from the network.
void ik_input_note_network_error(struct ik_input *input, int problem);
// Fails with the error that ended reading.
icekeys_status ik_input_fail(const struct ik_input *input, struct ik_error *error);

// Waits for the first byte, and fails if the input is empty or cannot be read.
icekeys_status ik_input_begin(struct ik_input *input, struct ik_error *error);
// Interrupts a read that another thread is blocked in, and makes all later reads fail.
void ik_input_cancel(const struct ik_input *input);
void ik_input_close(struct ik_input *input);

// Returns the next `count` bytes without consuming them, or NULL if the input has fewer.
const uint8_t *ik_input_peek(struct ik_input *input, size_t count);

// Reads up to `count` bytes, and waits only for the first. Returns how many it read, which is 0 at
// the end, on an error or on a signal.
size_t ik_input_read(struct ik_input *input, uint8_t *bytes, size_t count);
// Returns false if the input has fewer bytes.
bool ik_input_read_exactly(struct ik_input *input, uint8_t *bytes, size_t count);

// Returns how many bytes have been consumed since the start of the input.
static inline int64_t ik_input_offset(const struct ik_input *input)
{
    return input->position - (int64_t)(input->end - input->next);
}

// A whole file's bytes, followed by a zero byte. Release them with free().
struct ik_contents {
    uint8_t *bytes;
    size_t count;
};

// Reads the rest of the input, for libraries that need a whole file. On failure there is nothing to
// release.
icekeys_status ik_input_read_all(struct ik_input *input, struct ik_contents *all,
                                 struct ik_error *error);

// Reads a pipe to its end, and replaces it by a seekable copy in memory.
icekeys_status ik_input_make_seekable(struct ik_input *input, struct ik_error *error);
// Works as lseek() does.
int64_t ik_input_seek(struct ik_input *input, int64_t offset, int whence);
// Returns the size in bytes, or -1 for a pipe or a stream without a length.
int64_t ik_input_size(const struct ik_input *input);

// Returns how many bytes wait in a pipe, beyond those in `buffer`. It is 0 for other inputs.
int ik_input_bytes_in_pipe(const struct ik_input *input, bool *is_half_full);
// True if a read would have to wait for the pipe's writer.
bool ik_input_would_block(const struct ik_input *input);

#endif
