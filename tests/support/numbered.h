// Video whose frames can be told apart on a key: frame N has a dark bar in column N % 16.
#ifndef NUMBERED_H
#define NUMBERED_H

#include "tests/support/studio.h"

// Begins a command line for shell(). The options of the output follow.
#define NUMBERED_AT(rate)                                                                     \
    "ffmpeg -v error -nostdin -y $PACE -f lavfi -i \"nullsrc=s=128x64:r=" rate ",geq=cb=128:" \
    "cr=128:lum='16+219*not(eq(floor(X/8),mod(N,16)))'\" "
#define NUMBERED NUMBERED_AT("25")
#define LOW_DELAY_H264 "-c:v libx264 -tune zerolatency -g 8 "

// Starts the clip on key 0, which must be an SB6432. The options need no size.
void play_numbered(struct studio studio, const char *path, icekeys_picture_options options);
// Returns the number of the frame on key 0, or -1 if the key is blank.
int number_shown(struct studio studio);
icekeys_media_stats media_stats(struct studio studio);

// These tick until the key shows this frame, or until a tick gives a warning with this text. They
// fail the test if the clip ends first, or after a minute.
void tick_until_frame(struct studio studio, int number);
void tick_until_warning(struct studio studio, const char *text);

#endif
