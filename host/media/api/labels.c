// The public calls that draw and measure labels.
#include "media/api/draw.h"
#include "media/play/picture_options.h"

static int draw(icekeys_media *media, struct ik_drawing drawing, const icekeys_label_options *given)
{
    icekeys_label_options *options = &drawing.label;
    IK_TRY(ik_media_begin(media, drawing.text, options, sizeof *options, given));
    if ((unsigned)options->type_size > IK_LARGEST_LABEL_SIZE ||
        (unsigned)options->align > ICEKEYS_ALIGN_RIGHT ||
        (unsigned)options->valign > ICEKEYS_VALIGN_BOTTOM ||
        (unsigned)options->title_style > ICEKEYS_TITLE_ON_A_BAR ||
        (unsigned)options->level_style > ICEKEYS_LEVEL_MARKER ||
        !(options->level >= 0 && options->level <= 1) ||
        !(options->speed == 0 || (options->speed >= 0.1 && options->speed <= 10000)))
        return ik_fail(&media->error, ICEKEYS_ERROR_ARGUMENT,
                       "the label's size, alignment, style, level or speed is out of range");
    if (options->icon_options)
        IK_TRY(ik_take_struct(&drawing.picture, sizeof drawing.picture, options->icon_options,
                              &media->error));
    options->icon_options = NULL;
    drawing.picture.light_keys = false;
    IK_TRY(ik_resolve_picture_options(&drawing.picture, false, &media->error));
    return ik_draw(media, &drawing);
}

icekeys_status icekeys_draw_label(icekeys_media *media, const int *keys, size_t count,
                                  const char *text, const icekeys_label_options *options)
{
    return draw(media, (struct ik_drawing){IK_DRAWS_LABEL, keys, count, .text = text}, options);
}

int icekeys_measure_label(icekeys_media *media, const int *keys, size_t count, const char *text,
                          const icekeys_label_options *options)
{
    return draw(media, (struct ik_drawing){IK_MEASURES_LABEL, keys, count, .text = text}, options);
}
