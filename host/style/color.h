// Parses colours, as the command's options and panel files write them.
#ifndef IK_STYLE_COLOR_H
#define IK_STYLE_COLOR_H

#include "base/error.h"

// Takes "#f80", "#ff8800", "ff8800", "255,136,0" or a CSS name, in any letter case.
icekeys_status ik_parse_color(const char *text, uint8_t rgb[3], struct ik_error *error);

// Takes "on" or "yes" for blinking to dark, a colour to blink to, or "off" or "no".
icekeys_status ik_parse_blink(const char *text, bool *blinks, uint8_t other[3],
                              struct ik_error *error);

#endif
