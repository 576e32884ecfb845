// What a caller's icekeys_picture_options mean for the scaler.
#ifndef IK_MEDIA_PLAY_PICTURE_OPTIONS_H
#define IK_MEDIA_PLAY_PICTURE_OPTIONS_H

#include "media/picture/scaler.h"

// Refuses what is out of range or at odds, and decides the dither. Call it once.
icekeys_status ik_resolve_picture_options(icekeys_picture_options *options, bool plays,
                                          struct ik_error *error);

struct ik_framing ik_framing_for(const icekeys_picture_options *options, int orientation);

#endif
