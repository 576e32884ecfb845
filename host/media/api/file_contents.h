// Stages the labels, pictures and colours that a panel file gives its keys.
#ifndef IK_MEDIA_API_FILE_CONTENTS_H
#define IK_MEDIA_API_FILE_CONTENTS_H

#include "media/panel_file/panel_file.h"
#include "media/play/context.h"

// Which keys are staged. Only the last two values start clips and scrolling labels; with the first
// two, those are drawn still.
enum ik_contents_use {
    IK_ON_FRESH_KEYS,
    IK_ON_ALL_KEYS,
    IK_PLAYING_WHAT_MOVES,
    IK_PLAYING_ON_ALL_KEYS
};

// Puts an error, or any warnings, in `media`. Each names the file and the line.
icekeys_status ik_stage_file_contents(icekeys_media *media, const struct ik_panel_file *file,
                                      enum ik_contents_use use);

#endif
