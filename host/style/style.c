#include "style/style.h"

#include "base/text.h"
#include "base/util.h"
#include "style/color.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum name {
    TURN,
    FIT,
    DITHER,
    AS,
    THRESHOLD,
    BACKGROUND,
    INVERT,
    LIGHT_KEYS,
    FONT,
    SIZE,
    SIZE_OF,
    ALIGN,
    VALIGN,
    MARGIN,
    TITLE,
    TITLE_STYLE,
    BAR,
    BAR_STYLE,
    SCROLL,
    SPEED,
    LIVE,
    RAW,
    FPS,
    LOOP,
    LOOPS,
    FOR
};

const char *const IK_STYLE_NAMES[] = {
    "turn",       "fit",         "dither", "as",        "threshold", "background", "invert",
    "light-keys", "font",        "size",   "size-of",   "align",     "valign",     "margin",
    "title",      "title-style", "bar",    "bar-style", "scroll",    "speed",      "live",
    "raw",        "fps",         "loop",   "loops",     "for",       NULL};

static const double LOWEST_FPS = 0.001, HIGHEST_FPS = 100000;

struct typed {
    const char *what, *value;
    struct ik_error *error;
};

// Returns the index of the value in a list such as "a|b|c", or an error.
static int choose(struct typed typed, const char *choices)
{
    const char *value = strcasecmp(typed.value, "centre") == 0 ? "center" : typed.value;
    int place = 0;
    for (const char *choice = choices; *choice; place++) {
        size_t length = strcspn(choice, "|");
        if (strlen(value) == length && strncasecmp(value, choice, length) == 0)
            return place;
        choice += length + (choice[length] == '|');
    }
    return ik_fail(typed.error, ICEKEYS_ERROR_ARGUMENT, "%s %s is unknown: choose from %s",
                   typed.what, typed.value, choices);
}

// Reads a number with a decimal point or a decimal comma, whatever the locale. A percent sign may
// follow.
static bool read_decimal(const char *text, double *number)
{
    size_t whole = strspn(text, "0123456789");
    bool has_fraction = text[whole] == '.' || text[whole] == ',';
    size_t fraction = has_fraction ? strspn(text + whole + 1, "0123456789") : 0;
    const char *rest = text + whole + has_fraction + fraction;
    double divisor = 1;
    *number = 0;
    for (const char *digit = text; digit < rest; digit++)
        *number = digit == text + whole ? *number : 10 * *number + (*digit - '0');
    for (size_t i = 0; i < fraction; i++)
        divisor *= 10;
    *number /= divisor;
    rest += strspn(rest, " ");
    return whole + fraction > 0 && (!*rest || strcmp(rest, "%") == 0);
}

// `other` is a word that the error message offers as an alternative to a number, or "".
static icekeys_status read_number(struct typed typed, double least, double most, const char *other,
                                  double *number)
{
    char *end = NULL;
    *number = strtod(typed.value, &end);
    bool is_number = (end > typed.value && !*end) || read_decimal(typed.value, number);
    if (!is_number || !(*number >= least && *number <= most))
        return ik_fail(typed.error, ICEKEYS_ERROR_ARGUMENT,
                       "%s %s is out of range: give a number from %g to %g%s%s", typed.what,
                       typed.value, least, most, other[0] ? ", or " : "", other);
    return ICEKEYS_OK;
}

static icekeys_status read_whole(struct typed typed, long most, int *number)
{
    long value = 0;
    IK_TRY(ik_parse_integer(typed.what, typed.value, 1, most, &value, typed.error));
    *number = (int)value;
    return ICEKEYS_OK;
}

static icekeys_status set_choice(struct ik_style *style, enum name name, struct typed typed)
{
    static const char *const choices[FOR] = {[TURN] = "0|90|180|270",
                                             [FIT] = "fit|fill|stretch",
                                             [DITHER] = "none|ordered|diffusion",
                                             [AS] = "guess|artwork|photo",
                                             [ALIGN] = "center|left|right",
                                             [VALIGN] = "middle|top|bottom",
                                             [TITLE_STYLE] = "plain|underlined|bar",
                                             [BAR_STYLE] = "left|middle|marker"};
    int place = choose(typed, choices[name] ? choices[name] : "no|yes|off|on|false|true");
    if (place < 0)
        return place;
    bool *const flags[FOR] = {[INVERT] = &style->picture.invert,
                              [LIGHT_KEYS] = &style->picture.light_keys,
                              [MARGIN] = &style->label.has_margin,
                              [SCROLL] = &style->label.scroll,
                              [LOOP] = &style->picture.loop};
    if (name == TURN)
        style->picture.rotation = 90 * place;
    else if (name == FIT)
        style->picture.fit = (icekeys_fit)place;
    else if (name == DITHER)
        style->picture.dither = (icekeys_dither)(ICEKEYS_DITHER_NONE + place);
    else if (name == AS)
        style->picture.treatment = (icekeys_treatment)place;
    else if (name == LIVE)
        style->picture.live = place % 2 ? ICEKEYS_LIVE_ON : ICEKEYS_LIVE_OFF;
    else if (name == ALIGN)
        style->label.align = (icekeys_align)place;
    else if (name == VALIGN)
        style->label.valign = (icekeys_valign)place;
    else if (name == TITLE_STYLE)
        style->label.title_style = (icekeys_title_style)place;
    else if (name == BAR_STYLE)
        style->label.level_style = (icekeys_level_style)place;
    else
        *flags[name] = place % 2;
    return ICEKEYS_OK;
}

static icekeys_status set_size(struct ik_style *style, struct typed typed)
{
    enum { LARGEST = 9999 };
    style->shares_size = strcasecmp(typed.value, "same") == 0;
    style->label.type_size = 0;
    style->label.size_of = NULL;
    if (style->shares_size || strcasecmp(typed.value, "fit") == 0 ||
        read_whole(typed, LARGEST, &style->label.type_size) == ICEKEYS_OK)
        return ICEKEYS_OK;
    return ik_fail(typed.error, ICEKEYS_ERROR_ARGUMENT,
                   "%s %s is no size: give pixels from 1 to %d, same or fit", typed.what,
                   typed.value, LARGEST);
}

// Video's rates are fractions, such as 30000/1001.
static icekeys_status set_rate(struct ik_style *style, struct typed typed)
{
    char *end = NULL;
    long frames = strtol(typed.value, &end, 10),
         seconds = *end == '/' ? strtol(end + 1, &end, 10) : 0;
    double *fps = &style->picture.fps;
    *fps = seconds > 0 && !*end ? (double)frames / (double)seconds : 0;
    if (*fps >= LOWEST_FPS && *fps <= HIGHEST_FPS)
        return ICEKEYS_OK;
    *fps = ICEKEYS_FPS_MAX;
    return strcasecmp(typed.value, "max") == 0
               ? ICEKEYS_OK
               : read_number(typed, LOWEST_FPS, HIGHEST_FPS, "max", fps);
}

static icekeys_status set_raw(struct ik_style *style, struct typed typed)
{
    enum { LONGEST_SIDE = 65535 };
    char *end = NULL;
    long width = strtol(typed.value, &end, 10);
    long height = *end == 'x' || *end == 'X' ? strtol(end + 1, &end, 10) : 0;
    if (width < 1 || width > LONGEST_SIDE || height < 1 || height > LONGEST_SIDE ||
        (*end && (*end != ':' || !end[1])))
        return ik_fail(typed.error, ICEKEYS_ERROR_ARGUMENT,
                       "%s %s is not a size of frame: write WxH[:FORMAT], as in 640x360:gray",
                       typed.what, typed.value);
    style->picture.raw_width = (int)width;
    style->picture.raw_height = (int)height;
    style->picture.raw_format = *end ? end + 1 : NULL;
    return ICEKEYS_OK;
}

static icekeys_status set(struct ik_style *style, enum name name, struct typed typed)
{
    icekeys_picture_options *picture = &style->picture;
    icekeys_label_options *label = &style->label;
    int milliseconds = 0;
    switch (name) {
    case FONT:
        label->font = typed.value;
        return ICEKEYS_OK;
    case TITLE:
        label->title = typed.value;
        return ICEKEYS_OK;
    case SIZE_OF:
        label->size_of = typed.value;
        style->shares_size = false;
        return ICEKEYS_OK;
    case SIZE:
        return set_size(style, typed);
    case BACKGROUND:
        style->has_background = true;
        return ik_parse_color(typed.value, style->background, typed.error);
    case THRESHOLD:
        return read_whole(typed, 99, &picture->threshold);
    case LOOPS:
        return read_whole(typed, INT_MAX, &picture->loops);
    case FOR:
        IK_TRY(read_whole(typed, INT_MAX, &milliseconds));
        picture->duration_ms = (uint64_t)milliseconds;
        return ICEKEYS_OK;
    case BAR:
        IK_TRY(read_number(typed, 0, 100, "", &label->level));
        label->has_level = true;
        label->level /= 100;
        return ICEKEYS_OK;
    case SPEED:
        return read_number(typed, 0.1, 10000, "", &label->speed);
    case FPS:
        return set_rate(style, typed);
    case RAW:
        return set_raw(style, typed);
    default:
        return set_choice(style, name, typed);
    }
}

icekeys_status ik_style_set(struct ik_style *style, const char *name, const char *what,
                            const char *value, struct ik_error *error)
{
    enum name known = 0;
    while (known < FOR && strcasecmp(name, IK_STYLE_NAMES[known]) != 0)
        known++;
    return set(style, known, (struct typed){what, value, error});
}

icekeys_picture_options ik_style_for_picture(const struct ik_style *style)
{
    icekeys_picture_options options = style->picture;
    options.size = sizeof options;
    options.background = style->has_background ? style->background : NULL;
    return options;
}

icekeys_label_options ik_style_for_label(const struct ik_style *style,
                                         icekeys_picture_options *for_icon)
{
    icekeys_label_options options = style->label;
    *for_icon = ik_style_for_picture(style);
    options.size = sizeof options;
    options.icon_options = for_icon;
    options.invert = for_icon->invert;
    options.loop = for_icon->loop;
    options.loops = for_icon->loops;
    options.duration_ms = for_icon->duration_ms;
    options.rotation = for_icon->rotation;
    for_icon->invert = false;
    for_icon->rotation = 0;
    return options;
}
