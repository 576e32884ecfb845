// The transport symbols, such as play and stop. They are drawn from geometry, so that they match
// the text at any size, keep their true proportions, and need no font.
#ifndef IK_MEDIA_TEXT_SYMBOLS_H
#define IK_MEDIA_TEXT_SYMBOLS_H

#include <stdbool.h>
#include <stdint.h>

struct ik_symbol {
    const char *parts; // NULL if the character is no such symbol.
    int height;
    double pixel_shape;
};

struct ik_symbol ik_symbol_for(int32_t code, int height, double pixel_shape);
int ik_symbol_width(const struct ik_symbol *symbol);
bool ik_symbol_is_dark(const struct ik_symbol *symbol, int x, int y);

#endif
