// A feed decodes a pipe or a URL on a thread of its own, so that a silent sender blocks nothing. A
// live feed never waits for its receiver, so no delay can build up in it. A live URL is opened
// again whenever its sender has gone.
#ifndef IK_MEDIA_DECODE_FEED_H
#define IK_MEDIA_DECODE_FEED_H

#include "icekeys_media.h"
#include "media/decode/mailbox.h"

enum { IK_PLAYS_FOR_EVER = -1 };

struct ik_feed;

// Takes over an open input, of which the caller keeps only a closed copy.
icekeys_status ik_feed_from_input(struct ik_feed **feed, struct ik_input *input,
                                  struct ik_error *error);
// `live` decides `reading.is_live`. A stream that is not live is played `passes` times, which
// may be IK_PLAYS_FOR_EVER.
icekeys_status ik_feed_from_url(struct ik_feed **feed, const char *url, struct ik_reading reading,
                                icekeys_live live, int passes, struct ik_error *error);
// Tells the thread to end, and does not wait. Stop several feeds first, to close them quickly.
void ik_feed_stop(struct ik_feed *feed);
// It waits only briefly for the thread. `feed` may be NULL.
void ik_feed_close(struct ik_feed *feed);

struct ik_mailbox *ik_feed_mailbox(struct ik_feed *feed);
// For a URL, these two can change until the first picture.
bool ik_feed_is_live(const struct ik_feed *feed);
bool ik_feed_is_endless(const struct ik_feed *feed);

#endif
