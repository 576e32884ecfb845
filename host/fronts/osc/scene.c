#include "fronts/osc/scene.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// A bar's level is rounded to this many steps, which are finer than any key's pixels. A meter then
// repeats its pictures, and finds them in the library's cache.
enum { BAR_STEPS = 200 };

// `text` may be NULL.
static void replace(struct osc_text **place, struct osc_text *text)
{
    if (text)
        text->users++;
    if (*place && --(*place)->users == 0)
        free(*place);
    *place = text;
}

void osc_content_drop_file(struct osc_content *content)
{
    replace(&content->file, NULL);
}

static void drop_texts(struct osc_content *content)
{
    replace(&content->text, NULL);
    replace(&content->title, NULL);
    replace(&content->file, NULL);
}

icekeys_status osc_scene_init(struct osc_scene *scene, int keys, struct ik_error *error)
{
    *scene = (struct osc_scene){calloc((size_t)keys, sizeof scene->of[0]), .new_brightness = -1};
    if (!scene->of)
        return ik_fail_memory(error);
    scene->count = (size_t)keys;
    return ICEKEYS_OK;
}

void osc_scene_release(struct osc_scene *scene)
{
    for (size_t key = 0; key < scene->count; key++)
        drop_texts(&scene->of[key]);
    free(scene->of);
    *scene = (struct osc_scene){.of = NULL};
}

static void change(struct osc_content *content, const struct osc_request *request,
                   struct osc_text *text)
{
    switch (request->property) {
    case OSC_COLOR:
        memcpy(content->color, request->color, sizeof content->color);
        content->is_color_new = true;
        return;
    case OSC_BLINK:
        memcpy(content->blink_color, request->color, sizeof content->blink_color);
        content->blinks = request->is_on;
        content->is_blink_new = true;
        return;
    case OSC_TEXT:
        replace(&content->text, text);
        break;
    case OSC_TITLE:
        replace(&content->title, text);
        break;
    case OSC_BAR:
        content->is_bar_set = true;
        content->has_bar = request->is_on;
        content->level = round(request->level * BAR_STEPS) / BAR_STEPS;
        break;
    default:
        // An empty name brings the label back.
        if (!text->text[0])
            break;
        replace(&content->file, text);
        content->is_clip = request->property == OSC_CLIP;
        content->plays = request->plays;
        return;
    }
    content->is_label_new = true;
    osc_content_drop_file(content);
}

icekeys_status osc_scene_take(struct osc_scene *scene, const struct osc_request *request,
                              const char *text, const int *keys, size_t count,
                              struct ik_error *error)
{
    scene->has_news = true;
    if (request->property == OSC_BRIGHTNESS) {
        scene->new_brightness = (int)lround(100 * request->level);
        return ICEKEYS_OK;
    }
    size_t bytes = strlen(text) + 1;
    struct osc_text *shared = malloc(sizeof *shared + bytes);
    if (!shared)
        return ik_fail_memory(error);
    shared->users = 1;
    memcpy(shared->text, text, bytes);
    for (size_t i = 0; i < count; i++)
        change(&scene->of[keys[i]], request, shared);
    replace(&shared, NULL);
    return ICEKEYS_OK;
}

void osc_scene_hand_over(struct osc_scene *scene, struct osc_scene *copy)
{
    for (size_t key = 0; key < scene->count; key++) {
        struct osc_content *from = &scene->of[key], *to = &copy->of[key];
        replace(&to->text, from->text);
        replace(&to->title, from->title);
        replace(&to->file, from->file);
        *to = *from;
        from->is_label_new = from->is_color_new = from->is_blink_new = false;
        osc_content_drop_file(from);
    }
    copy->new_brightness = scene->new_brightness;
    copy->has_news = scene->has_news;
    scene->new_brightness = -1;
    scene->has_news = false;
}
