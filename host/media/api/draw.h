// The common end of every public call that draws.
#ifndef IK_MEDIA_API_DRAW_H
#define IK_MEDIA_API_DRAW_H

#include "media/play/context.h"
#include "media/play/drawing.h"

// Renders and stages a drawing. Returns an error, or else the size for IK_MEASURES_LABEL and
// ICEKEYS_OK for every other kind.
int ik_draw(icekeys_media *media, const struct ik_drawing *drawing);

#endif
