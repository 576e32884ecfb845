#include "fronts/raw_panel/displays.h"

#include "base/util.h"
#include "console/legend.h"
#include "console/log.h"

#include <stdlib.h>
#include <string.h>

static void let_go(struct display_content *content)
{
    if (content && --content->users == 0) {
        free(content->picture.rgb);
        free(content);
    }
}

icekeys_status displays_set(struct displays *displays, const int *keys, size_t count,
                            const struct display_content *content)
{
    struct display_content *copy = malloc(sizeof *copy);
    if (!copy) {
        free(content->picture.rgb);
        return ik_fail_memory(&displays->share->console->error);
    }
    *copy = *content;
    copy->users = (int)count + 1;
    for (size_t i = 0; i < count; i++) {
        let_go(displays->of[keys[i]]);
        displays->of[keys[i]] = copy;
    }
    let_go(copy);
    return ICEKEYS_OK;
}

void displays_clear(struct displays *displays)
{
    for (int key = 0; key < displays->share->console->info.keys; key++) {
        let_go(displays->of[key]);
        displays->of[key] = NULL;
    }
}

// An empty display is all light, so that the lamp's colour fills the key.
static icekeys_status draw_text(struct console *console, int key, const struct readout *readout)
{
    icekeys_label_options options = readout->options;
    options.title = readout->title;
    options.invert &= !readout_is_blank(readout);
    return console_check_media(
        console, icekeys_draw_label(console->media, &key, 1, readout->text, &options));
}

// A picture that fits the key, or that has an offset, is drawn pixel for pixel. Any other is scaled
// down.
static icekeys_status draw_picture(struct console *console, int key,
                                   const struct display_content *content)
{
    struct pixels picture = content->picture;
    const icekeys_key_info info = console_key_info(console, key);
    uint8_t glass[3 * ICEKEYS_MAX_KEY_WIDTH * ICEKEYS_MAX_KEY_HEIGHT] = {0};
    if ((picture.width <= info.width && picture.height <= info.height) || content->x > 0 ||
        content->y > 0) {
        const struct pixels whole = {glass, info.width, info.height, 3 * (size_t)info.width};
        int left = content->x == CENTRED ? (whole.width - picture.width) / 2 : content->x,
            top = content->y == CENTRED ? (whole.height - picture.height) / 2 : content->y;
        for (int y = IK_MAX(top, 0); y < IK_MIN(top + picture.height, whole.height); y++)
            for (int x = IK_MAX(left, 0); x < IK_MIN(left + picture.width, whole.width); x++)
                memcpy(pixel_at(&whole, x, y), pixel_at(&picture, x - left, y - top), 3);
        picture = whole;
    }
    const icekeys_picture_options options = {.size = sizeof options, .background = BLACK};
    return console_check_media(console, icekeys_draw_pixels(console->media, &key, 1, picture.rgb,
                                                            picture.width, picture.height,
                                                            picture.stride, &options));
}

// One display that cannot be drawn keeps its picture, and must not hold up the others.
void displays_stage(const struct displays *displays)
{
    struct console *console = displays->share->console;
    FOR_EACH_KEY_OF (displays->share, key) {
        const struct display_content *content = displays->of[key];
        if (content &&
            (content->picture.rgb ? draw_picture(console, key, content)
                                  : draw_text(console, key, &content->readout)) != ICEKEYS_OK)
            log_warning("Raw Panel's component %d is not drawn: %s", key + 1, console->error.text);
    }
}
