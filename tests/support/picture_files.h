// Writers for the kinds of file that FFmpeg's encoders do not make.
#ifndef PICTURE_FILES_H
#define PICTURE_FILES_H

#include "tests/support/pictures.h"

enum gif_disposal { GIF_KEEP = 1, GIF_TO_BACKGROUND = 2, GIF_TO_PREVIOUS = 3 };

struct gif_frame {
    struct picture picture;
    int left, top;
    enum gif_disposal disposal;
    int delay_ms;
};

// The first frame gives the size. The background is black, which browsers ignore.
void write_gif(const char *path, const struct gif_frame *frames, size_t count);

// `kind` is a PNG_COLOR_TYPE. Light pixels are white, or black and transparent with `clear`,
// which needs a palette or alpha.
void write_png(const char *path, struct picture picture, int kind, int depth, bool interlaced,
               bool clear);

// Adds an EXIF orientation to a JPEG or PNG file.
void add_exif_orientation(const char *path, int orientation);

// Writes an SVG file with `body` in a box of 100 x 100. Unless `png_path` is NULL, also renders it
// there, `side` pixels square.
void write_drawing(const char *path, const char *body, const char *png_path, int side);

#endif
