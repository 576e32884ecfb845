#include "media/text/symbols.h"

#include "base/util.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// A symbol is a string of parts, from left to right. The parts are triangles (> < ^ v), narrow
// triangles (the two parentheses), a bar (|), a narrow bar (!), a space, a narrow space (.), a
// square (#), a disc (o) and the eject sign (e).
static const struct {
    int32_t code;
    const char *parts;
} SYMBOLS[] = {
    {0x25B6, ">"},   {0x25BA, ">"},  {0x23F5, ">"},   {0x25C0, "<"},   {0x25C4, "<"},
    {0x23F4, "<"},   {0x25B2, "^"},  {0x23F6, "^"},   {0x25BC, "v"},   {0x23F7, "v"},
    {0x23F8, "| |"}, {0x23F9, "#"},  {0x25A0, "#"},   {0x23FA, "o"},   {0x25CF, "o"},
    {0x23E9, "))"},  {0x23EA, "(("}, {0x23ED, "))!"}, {0x23EE, "!(("}, {0x23EF, ").!.!"},
    {0x23CF, "e"},
};

struct ik_symbol ik_symbol_for(int32_t code, int height, double pixel_shape)
{
    struct ik_symbol symbol = {NULL, height, pixel_shape};
    for (size_t i = 0; i < IK_COUNT(SYMBOLS) && code >= 0x23CF; i++)
        symbol.parts = SYMBOLS[i].code == code ? SYMBOLS[i].parts : symbol.parts;
    return symbol;
}

static int width_of(const struct ik_symbol *symbol, char part)
{
    static const char parts[] = "><)(| !.";
    static const double shares[] = {0.87, 0.87, 0.55, 0.55, 0.3, 0.22, 0.16, 0.1};
    const char *known = strchr(parts, part);
    double share = known ? shares[known - parts] : 1;
    return (int)fmax(1, round(share * symbol->height * symbol->pixel_shape));
}

int ik_symbol_width(const struct ik_symbol *symbol)
{
    int width = 0;
    for (const char *part = symbol->parts; *part; part++)
        width += width_of(symbol, *part);
    return width;
}

// True if a pixel lies in a triangle that is `steps` long and `breadth` wide at its base. The pixel
// is `step` from the tip, at position `across`. The tip always has a pixel.
static bool is_in_triangle(int step, int steps, int across, int breadth)
{
    return abs(2 * across + 1 - breadth) <= fmax(1, (step + 0.7) / steps * breadth);
}

static bool part_is_dark(char part, int x, int y, int width, int height)
{
    int bar = IK_MAX(1, height / 5), peak = height - bar - IK_MAX(1, height / 8);
    switch (part) {
    case '>':
    case ')':
        return is_in_triangle(width - 1 - x, width, y, height);
    case '<':
    case '(':
        return is_in_triangle(x, width, y, height);
    case '^':
        return is_in_triangle(y, height, x, width);
    case 'v':
        return is_in_triangle(height - 1 - y, height, x, width);
    case 'e':
        return y < peak ? is_in_triangle(y, peak, x, width) : y >= height - bar;
    case 'o':
        return hypot((2 * x + 1.0) / width - 1, (2 * y + 1.0) / height - 1) <= 1;
    default:
        return part != ' ' && part != '.';
    }
}

bool ik_symbol_is_dark(const struct ik_symbol *symbol, int x, int y)
{
    for (const char *part = symbol->parts; *part; part++) {
        int width = width_of(symbol, *part);
        if (x < width)
            return part_is_dark(*part, x, y, width, symbol->height);
        x -= width;
    }
    return false;
}
