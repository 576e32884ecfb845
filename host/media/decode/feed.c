#include "media/decode/feed.h"

#include "base/util.h"
#include "media/decode/decoder.h"
#include "media/decode/network.h"

#include <stdio.h>
#include <string.h>

// After this long without a picture, the user is told that the stream has stopped.
enum { SILENCE_US = 2000000 };
// After this long, a live stream is opened again. Its sender may have vanished without closing the
// connection, or come back with another format. The first picture gets longer, because it has to
// wait for a key frame.
enum { GIVE_UP_US = 5000000, GIVE_UP_FIRST_PICTURE_US = 20000000 };
// Attempts to connect come this often, and less often once several in a row have failed.
enum { RETRY_US = 250000, SLOW_RETRY_US = 1000000, QUICK_RETRIES = 8 };
// A stream that keeps ending this soon is a short file, and is fetched again quietly.
enum { SHORTEST_STREAM_US = 1000000 };
// FFmpeg notices an interruption within 100 ms, except while it looks a host's name up.
enum { LONGEST_CLOSING_NS = 300000000 };

struct ik_feed {
    struct ik_mailbox mailbox;
    pthread_t thread;
    atomic_int owners; // The thread and the receiver. The last of them frees the feed.
    atomic_bool is_live;
    char *url; // NULL for a pipe.
    icekeys_live live;
    bool repeats_for_ever;

    // Only the feed's thread uses the rest, except that the receiver may cancel a pipe's input.
    struct ik_decoder decoder;
    struct ik_reading reading;
    int passes_left;
    uint64_t pass_start_us; // The clip's time at which the current pass began.
    bool has_had_picture, last_pass_was_short;
    uint64_t pictures_in_pass;
    int fruitless_passes; // In a row.
    uint64_t waiting_since_us;
    bool is_missed;            // The user has been told that the pictures have stopped.
    struct ik_error last_news; // So that a lasting fault is told once.
};

// Set on a feed's own thread, to tell it from the threads that FFmpeg starts.
static _Thread_local const struct ik_feed *own_feed;

static void let_go(struct ik_feed *feed)
{
    if (--feed->owners > 0)
        return;
    ik_input_close(&feed->decoder.input);
    av_frame_free(&feed->decoder.picture.frame);
    ik_mailbox_release(&feed->mailbox);
    free(feed->url);
    free(feed);
}

static void tell_of_absence(struct ik_feed *feed, const char *cause)
{
    struct ik_error news;
    ik_set_error(&news, ICEKEYS_OK, "%s; the keys keep their picture until it plays", cause);
    if (!feed->is_missed || strcmp(news.text, feed->last_news.text) != 0)
        ik_mailbox_tell(&feed->mailbox, news.text);
    feed->last_news = news;
    feed->is_missed = true;
}

static void tell_of_return(struct ik_feed *feed)
{
    struct ik_error news;
    ik_set_error(&news, ICEKEYS_OK, "%s is playing%s", feed->decoder.input.name,
                 feed->has_had_picture ? " again" : "");
    ik_mailbox_tell(&feed->mailbox, news.text);
    feed->is_missed = false;
}

// FFmpeg calls this often while it waits for the network. A stream that is not live is given up
// too, but later.
static int should_give_up(void *argument)
{
    struct ik_feed *feed = argument;
    if (feed != own_feed)
        return ik_mailbox_await_closing(&feed->mailbox, 0);
    uint64_t waited_us = ik_monotonic_us() - feed->waiting_since_us;
    if (waited_us >= SILENCE_US && !feed->is_missed) {
        struct ik_error cause;
        ik_set_error(&cause, ICEKEYS_OK, "no picture is arriving from %s",
                     feed->decoder.input.name);
        tell_of_absence(feed, cause.text);
    }
    bool is_patient = !feed->is_live || feed->pictures_in_pass == 0;
    return waited_us >= (is_patient ? GIVE_UP_FIRST_PICTURE_US : GIVE_UP_US) ||
           ik_mailbox_await_closing(&feed->mailbox, 0);
}

// The receiver cannot reach the source, so a vector drawing is rendered here. Returns 1 or an
// error.
static int draw_for_target(struct ik_feed *feed)
{
    struct ik_decoder *decoder = &feed->decoder;
    const struct ik_reading *reading = &decoder->input.reading;
    IK_TRY(decoder->source->draw_for(decoder->state, reading->target_width, reading->target_height,
                                     decoder->picture.frame, &decoder->failure));
    return 1;
}

// Passes pictures on until the input ends or fails, or the feed is closed.
static void play_pass(struct ik_feed *feed)
{
    struct ik_decoder *decoder = &feed->decoder;
    struct ik_picture *picture = &decoder->picture;
    uint64_t end_us = feed->pass_start_us;
    for (bool is_open = true; is_open;) {
        feed->waiting_since_us = ik_monotonic_us();
        ik_decoder_next(decoder, 0);
        if (decoder->outcome <= 0)
            break;
        if (decoder->input.has_duration && feed->live == ICEKEYS_LIVE_AUTO &&
            !feed->has_had_picture)
            feed->is_live = false;
        if (feed->is_missed)
            tell_of_return(feed);
        feed->has_had_picture = true;
        feed->pictures_in_pass++;
        picture->start_us += feed->pass_start_us;
        end_us = picture->start_us + picture->duration_us;
        if (decoder->source->draw_for)
            decoder->outcome = draw_for_target(feed);
        if (decoder->outcome <= 0)
            break;
        is_open = ik_mailbox_put(&feed->mailbox, picture, feed->is_live);
    }
    feed->pass_start_us = end_us;
    ik_decoder_stop(decoder);
}

static void connect_and_play(struct ik_feed *feed)
{
    struct ik_decoder *decoder = &feed->decoder;
    struct ik_input *input = &decoder->input;
    feed->pictures_in_pass = 0;
    feed->waiting_since_us = ik_monotonic_us();
    decoder->outcome = ik_input_connect(input, feed->url, feed->reading,
                                        (AVIOInterruptCB){should_give_up, feed}, &decoder->failure);
    // A stream that has played stays live, even if its restarting camera serves an error page.
    if (decoder->outcome == 0 && feed->live == ICEKEYS_LIVE_AUTO && !feed->has_had_picture)
        feed->is_live = ik_input_size(input) <= 0;
    input->reading.is_live = feed->is_live;
    if (decoder->outcome == 0)
        play_pass(feed);
    ik_input_close(input);
    feed->fruitless_passes =
        feed->pictures_in_pass > 0 ? 0 : IK_MIN(feed->fruitless_passes + 1, QUICK_RETRIES);
}

static void tell_why_pass_ended(struct ik_feed *feed, uint64_t pass_us)
{
    const struct ik_decoder *decoder = &feed->decoder;
    bool was_short = decoder->outcome == 0 && pass_us < SHORTEST_STREAM_US;
    bool was_snapshot = decoder->outcome == 0 && feed->pictures_in_pass == 1;
    bool is_routine = was_snapshot || (was_short && feed->last_pass_was_short);
    feed->last_pass_was_short = was_short;
    bool has_been_told =
        feed->is_missed && ik_monotonic_us() - feed->waiting_since_us >= GIVE_UP_US;
    // The clip that this one replaces may hold the port for a moment longer.
    bool may_be_brief = decoder->input.network_error == AVERROR(EADDRINUSE) &&
                        feed->fruitless_passes < QUICK_RETRIES / 2;
    struct ik_error cause = decoder->failure;
    if (decoder->outcome == 0)
        ik_set_error(&cause, ICEKEYS_OK, "%s has ended", decoder->input.name);
    if (!is_routine && !has_been_told && !may_be_brief)
        tell_of_absence(feed, cause.text);
}

static bool plays_again(struct ik_feed *feed)
{
    if (!feed->is_live)
        return feed->decoder.outcome == 0 && (feed->repeats_for_ever || --feed->passes_left > 0);
    return feed->has_had_picture ||
           !ik_is_fault_of_url(feed->url, feed->decoder.input.network_error);
}

static void play_url(struct ik_feed *feed)
{
    for (uint64_t pause_us = 0; !ik_mailbox_await_closing(&feed->mailbox, pause_us);) {
        uint64_t began_us = ik_monotonic_us();
        connect_and_play(feed);
        if (!plays_again(feed))
            return;
        if (feed->is_live)
            tell_why_pass_ended(feed, ik_monotonic_us() - began_us);
        bool is_film = !feed->is_live && feed->pictures_in_pass > 1;
        pause_us = is_film ? 0 : feed->fruitless_passes < QUICK_RETRIES ? RETRY_US : SLOW_RETRY_US;
    }
}

static void *run(void *argument)
{
    struct ik_feed *feed = argument;
    own_feed = feed;
    (feed->url ? play_url : play_pass)(feed);
    ik_mailbox_end(&feed->mailbox, feed->decoder.outcome < 0 ? &feed->decoder.failure : NULL);
    let_go(feed);
    return NULL;
}

static struct ik_feed *new_feed(void)
{
    struct ik_feed *feed = calloc(1, sizeof *feed);
    if (!feed)
        return NULL;
    feed->owners = 1;
    feed->decoder.input.descriptor = feed->decoder.input.cancel = -1;
    if (ik_mailbox_init(&feed->mailbox) && (feed->decoder.picture.frame = av_frame_alloc()))
        return feed;
    let_go(feed);
    return NULL;
}

static icekeys_status start(struct ik_feed **result, struct ik_feed *feed, struct ik_error *error)
{
    feed->owners = 2;
    icekeys_status status = ik_start_thread(&feed->thread, run, feed, error);
    if (status == ICEKEYS_OK) {
        *result = feed;
    } else {
        feed->owners = 1;
        let_go(feed);
    }
    return status;
}

icekeys_status ik_feed_from_input(struct ik_feed **feed, struct ik_input *input,
                                  struct ik_error *error)
{
    struct ik_feed *made = new_feed();
    if (!made)
        return ik_fail_memory(error);
    made->decoder.input = *input;
    made->is_live = input->reading.is_live;
    input->descriptor = input->cancel = -1;
    return start(feed, made, error);
}

icekeys_status ik_feed_from_url(struct ik_feed **feed, const char *url, struct ik_reading reading,
                                icekeys_live live, int passes, struct ik_error *error)
{
    IK_TRY(ik_check_url(url, error));
    struct ik_feed *made = new_feed();
    if (!made)
        return ik_fail_memory(error);
    if (!(made->url = strdup(url))) {
        let_go(made);
        return ik_fail_memory(error);
    }
    made->reading = reading;
    made->live = live;
    made->is_live = live != ICEKEYS_LIVE_OFF;
    made->repeats_for_ever = passes == IK_PLAYS_FOR_EVER;
    made->passes_left = passes;
    return start(feed, made, error);
}

void ik_feed_stop(struct ik_feed *feed)
{
    ik_mailbox_close(&feed->mailbox);
    if (!feed->url)
        ik_input_cancel(&feed->decoder.input);
}

void ik_feed_close(struct ik_feed *feed)
{
    if (!feed)
        return;
    ik_feed_stop(feed);
    const struct timespec end = ik_deadline_in(LONGEST_CLOSING_NS);
    if ((feed->url ? pthread_timedjoin_np(feed->thread, NULL, &end)
                   : pthread_join(feed->thread, NULL)) != 0)
        pthread_detach(feed->thread);
    let_go(feed);
}

struct ik_mailbox *ik_feed_mailbox(struct ik_feed *feed)
{
    return &feed->mailbox;
}

bool ik_feed_is_live(const struct ik_feed *feed)
{
    return feed->is_live;
}

bool ik_feed_is_endless(const struct ik_feed *feed)
{
    return feed->url && (feed->is_live || feed->repeats_for_ever);
}
