#ifndef IK_STYLE_COLOR_H
#define IK_STYLE_COLOR_H

#include "base/error.h"

// Takes "#f80", "#ff8800", "ff8800", "255,136,0" or a CSS name, in any letter case.
icekeys_status ik_parse_color(const char *text, uint8_t rgb[3], struct ik_error *error);

#endif
