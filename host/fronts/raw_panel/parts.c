#include "fronts/raw_panel/parts.h"

#include "base/util.h"

#include <libavutil/base64.h>
#include <stddef.h>
#include <string.h>

// A picture with no header has the only format of the protocol's first version: 64x32, in three
// parts.
enum { LEGACY_WIDTH = 64, LEGACY_HEIGHT = 32, LEGACY_LAST = 2 };

void parts_clear(struct parts *parts)
{
    free(parts->components);
    free(parts->bytes);
    parts->components = NULL;
    parts->bytes = NULL;
    parts->length = parts->expected = 0;
    parts->next = 0;
}

static bool take_after(char **text, char separator, int32_t *number)
{
    return **text == separator && (++*text, take_number(text, number));
}

// Reads what follows the 0 in 0/LAST,WxH,X,Y.
static bool begin(struct parts *parts, const struct request *request, char **text)
{
    parts_clear(parts);
    parts->type = request->type;
    parts->width = LEGACY_WIDTH;
    parts->height = LEGACY_HEIGHT;
    parts->x = parts->y = CENTRED;
    parts->last = LEGACY_LAST;
    if (**text == '/' &&
        !(take_after(text, '/', &parts->last) && take_after(text, ',', &parts->width) &&
          take_after(text, 'x', &parts->height) &&
          (**text != ',' ||
           (take_after(text, ',', &parts->x) && take_after(text, ',', &parts->y)))))
        return false;
    if (IK_MIN(parts->width, parts->height) < 1 ||
        IK_MAX(parts->width, parts->height) > LONGEST_SIDE ||
        parts->width * parts->height > MOST_PIXELS || parts->last < 0 ||
        IK_MIN(parts->x, parts->y) < CENTRED || IK_MAX(parts->x, parts->y) > LONGEST_SIDE)
        return false;
    size_t width = (size_t)parts->width, height = (size_t)parts->height;
    parts->expected = request->type == REQUEST_MONO_PICTURE   ? IK_DIVIDE_UP(width, 8) * height
                      : request->type == REQUEST_GREY_PICTURE ? IK_DIVIDE_UP(width * height, 2)
                                                              : 2 * width * height;
    parts->components = strdup(request->components);
    parts->bytes = calloc(parts->expected, 1);
    return parts->components && parts->bytes;
}

// Bytes beyond the picture's end are dropped.
static bool append(struct parts *parts, const char *base64)
{
    int room = (int)(parts->expected - parts->length);
    int count = av_base64_decode(parts->bytes + parts->length, base64, room);
    parts->length += (size_t)IK_MAX(count, 0);
    return count >= 0;
}

enum parts_outcome parts_add(struct parts *parts, const struct request *request)
{
    char *text = request->value;
    int32_t index = 0;
    bool belongs =
        take_number(&text, &index) &&
        (index == 0 ? begin(parts, request, &text)
                    : parts->bytes && index == parts->next && request->type == parts->type &&
                          strcmp(request->components, parts->components) == 0);
    if (!belongs || *text != ':' || !append(parts, text + 1) ||
        (index == parts->last && parts->length < parts->expected)) {
        parts_clear(parts);
        return PART_REFUSED;
    }
    return parts->next++ == parts->last ? PICTURE_COMPLETE : PART_TAKEN;
}

// Only a monochrome picture has padded rows. A colour pixel is big-endian 5-6-5, with blue in the
// highest bits.
static void unpack_pixel(const struct parts *parts, int x, int y, uint8_t rgb[3])
{
    size_t index = (size_t)y * (size_t)parts->width + (size_t)x;
    if (parts->type == REQUEST_MONO_PICTURE) {
        const uint8_t *row = parts->bytes + (ptrdiff_t)y * IK_DIVIDE_UP(parts->width, 8);
        memset(rgb, row[x / 8] >> (7 - x % 8) & 1 ? UINT8_MAX : 0, 3);
    } else if (parts->type == REQUEST_GREY_PICTURE) {
        memset(rgb, (parts->bytes[index / 2] >> (index % 2 ? 0 : 4) & 0xF) * 0x11, 3);
    } else {
        unsigned color = (unsigned)parts->bytes[2 * index] << 8 | parts->bytes[2 * index + 1];
        rgb[0] = (uint8_t)((color & 0x1F) * UINT8_MAX / 0x1F);
        rgb[1] = (uint8_t)((color >> 5 & 0x3F) * UINT8_MAX / 0x3F);
        rgb[2] = (uint8_t)((color >> 11) * UINT8_MAX / 0x1F);
    }
}

struct pixels parts_unpack(const struct parts *parts)
{
    size_t stride = 3 * (size_t)parts->width;
    struct pixels pixels = {malloc(stride * (size_t)parts->height), parts->width, parts->height,
                            stride};
    for (int y = 0; pixels.rgb && y < pixels.height; y++)
        for (int x = 0; x < pixels.width; x++)
            unpack_pixel(parts, x, y, pixel_at(&pixels, x, y));
    return pixels;
}
