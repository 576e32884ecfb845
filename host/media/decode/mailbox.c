#include "media/decode/mailbox.h"

#include "base/util.h"
#include "media/decode/decoder.h"

#include <sys/eventfd.h>

bool ik_mailbox_init(struct ik_mailbox *mailbox)
{
    *mailbox = (struct ik_mailbox){PTHREAD_MUTEX_INITIALIZER, .wake = -1,
                                   .picture.frame = av_frame_alloc()};
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(&mailbox->changed, &attributes);
    pthread_condattr_destroy(&attributes);
    return mailbox->picture.frame != NULL;
}

void ik_mailbox_release(struct ik_mailbox *mailbox)
{
    av_frame_free(&mailbox->picture.frame);
    pthread_cond_destroy(&mailbox->changed);
}

static void announce_and_unlock(struct ik_mailbox *mailbox)
{
    if (mailbox->wake >= 0)
        eventfd_write(mailbox->wake, 1);
    pthread_cond_broadcast(&mailbox->changed);
    pthread_mutex_unlock(&mailbox->lock);
}

static bool is_closed(const struct ik_mailbox *mailbox)
{
    return mailbox->is_closed;
}

static bool can_be_taken(const struct ik_mailbox *mailbox)
{
    return mailbox->has_picture || mailbox->has_ended;
}

static bool await(struct ik_mailbox *mailbox, bool (*condition)(const struct ik_mailbox *),
                  uint64_t microseconds)
{
    uint64_t end_us = ik_monotonic_us() + microseconds;
    const struct timespec end = {(time_t)(end_us / 1000000), (long)(end_us % 1000000 * 1000)};
    pthread_mutex_lock(&mailbox->lock);
    while (microseconds > 0 && !condition(mailbox) &&
           pthread_cond_timedwait(&mailbox->changed, &mailbox->lock, &end) == 0) {
    }
    bool holds = condition(mailbox);
    pthread_mutex_unlock(&mailbox->lock);
    return holds;
}

bool ik_mailbox_put(struct ik_mailbox *mailbox, struct ik_picture *picture, bool replaces)
{
    pthread_mutex_lock(&mailbox->lock);
    while (mailbox->has_picture && !replaces && !mailbox->is_closed)
        pthread_cond_wait(&mailbox->changed, &mailbox->lock);
    if (mailbox->has_picture) {
        picture->skipped += mailbox->picture.skipped + 1;
        picture->damaged += mailbox->picture.damaged;
    }
    ik_swap_pictures(&mailbox->picture, picture);
    mailbox->has_picture = true;
    bool is_open = !mailbox->is_closed;
    announce_and_unlock(mailbox);
    return is_open;
}

void ik_mailbox_tell(struct ik_mailbox *mailbox, const char *news)
{
    pthread_mutex_lock(&mailbox->lock);
    ik_warn(&mailbox->news, "%s", news);
    announce_and_unlock(mailbox);
}

void ik_mailbox_end(struct ik_mailbox *mailbox, const struct ik_error *failure)
{
    pthread_mutex_lock(&mailbox->lock);
    mailbox->has_ended = true;
    if (failure)
        mailbox->ending = *failure;
    announce_and_unlock(mailbox);
}

bool ik_mailbox_await_closing(struct ik_mailbox *mailbox, uint64_t microseconds)
{
    return await(mailbox, is_closed, microseconds);
}

void ik_mailbox_wake_through(struct ik_mailbox *mailbox, int eventfd)
{
    pthread_mutex_lock(&mailbox->lock);
    mailbox->wake = eventfd;
    pthread_mutex_unlock(&mailbox->lock);
}

bool ik_mailbox_await(struct ik_mailbox *mailbox, uint64_t microseconds)
{
    return await(mailbox, can_be_taken, microseconds);
}

int ik_mailbox_take(struct ik_mailbox *mailbox, struct ik_picture *picture, struct ik_error *error)
{
    pthread_mutex_lock(&mailbox->lock);
    while (!can_be_taken(mailbox))
        pthread_cond_wait(&mailbox->changed, &mailbox->lock);
    int outcome = mailbox->has_picture ? 1 : mailbox->ending.status;
    if (outcome > 0)
        ik_swap_pictures(&mailbox->picture, picture);
    else if (outcome < 0)
        *error = mailbox->ending;
    mailbox->has_picture = false;
    pthread_cond_broadcast(&mailbox->changed);
    pthread_mutex_unlock(&mailbox->lock);
    return outcome;
}

void ik_mailbox_take_news(struct ik_mailbox *mailbox, struct ik_warnings *warnings)
{
    pthread_mutex_lock(&mailbox->lock);
    if (mailbox->news.text[0])
        *warnings = mailbox->news;
    mailbox->news.text[0] = '\0';
    pthread_mutex_unlock(&mailbox->lock);
}

void ik_mailbox_close(struct ik_mailbox *mailbox)
{
    pthread_mutex_lock(&mailbox->lock);
    mailbox->is_closed = true;
    mailbox->wake = -1;
    announce_and_unlock(mailbox);
}
