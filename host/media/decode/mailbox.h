// Passes pictures and news from a feed's thread to whoever plays them. It holds one picture.
#ifndef IK_MEDIA_DECODE_MAILBOX_H
#define IK_MEDIA_DECODE_MAILBOX_H

#include "base/threads.h"
#include "base/warnings.h"
#include "media/decode/source.h"

// The lock guards all other members, and is never held while a frame is read or decoded.
struct ik_mailbox {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    int wake; // An eventfd that is told of each change, or -1.

    struct ik_picture picture;
    bool has_picture;
    struct ik_warnings news;
    bool has_ended;
    struct ik_error ending; // Its status is ICEKEYS_OK unless the feed has failed.
    bool is_closed;         // The receiver has gone.
};

// Returns false if memory ran out. Release the mailbox even then.
bool ik_mailbox_init(struct ik_mailbox *mailbox);
void ik_mailbox_release(struct ik_mailbox *mailbox);

// ---- For the sender

// Takes the picture, and leaves a spare frame in its place. It replaces a picture that has not been
// taken if `replaces` is true, and otherwise waits. Returns false once the mailbox is closed.
bool ik_mailbox_put(struct ik_mailbox *mailbox, struct ik_picture *picture, bool replaces);
void ik_mailbox_tell(struct ik_mailbox *mailbox, const char *news);
// `failure` is NULL for a normal end.
void ik_mailbox_end(struct ik_mailbox *mailbox, const struct ik_error *failure);
// Waits for up to this long, and returns true as soon as the mailbox is closed.
bool ik_mailbox_await_closing(struct ik_mailbox *mailbox, uint64_t microseconds);

// ---- For the receiver

void ik_mailbox_wake_through(struct ik_mailbox *mailbox, int eventfd);
// Waits for up to this long, and returns true as soon as ik_mailbox_take() would not block.
bool ik_mailbox_await(struct ik_mailbox *mailbox, uint64_t microseconds);
// Returns 1 for a new picture, 0 at the end, or an error.
int ik_mailbox_take(struct ik_mailbox *mailbox, struct ik_picture *picture, struct ik_error *error);
// Moves the news, if there is any, into `warnings`, which must be empty.
void ik_mailbox_take_news(struct ik_mailbox *mailbox, struct ik_warnings *warnings);
void ik_mailbox_close(struct ik_mailbox *mailbox);

#endif
