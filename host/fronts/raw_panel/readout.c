#include "fronts/raw_panel/readout.h"

#include "base/text.h"
#include "base/util.h"
#include "fronts/raw_panel/request.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// The positions of the fields that we use. The others are icons, limits, fonts and colours, which
// these keys cannot show.
enum field {
    VALUE = 0,
    FORMAT = 1,
    TITLE = 3,
    IS_LABEL = 4,
    FIRST_LINE = 5,
    SECOND_LINE = 6,
    SECOND_VALUE = 7,
    PAIR_MODE = 8,
    SCALE_TYPE = 9,
    RANGE_LOW = 10,
    RANGE_HIGH = 11,
    INVERTED = 18,
    FIELD_COUNT
};

enum { HIDDEN = 7, ONE_LINE = 10, TWO_LINES = 11 };
enum { BOXED_UPPER = 2, BOXED_LOWER = 3, BOXED_BOTH = 4 };

static int32_t number_in(char *field)
{
    int32_t number = 0;
    take_number(&field, &number);
    return number;
}

// Copies a field without its leading and trailing spaces. A long one is truncated between
// characters.
static void copy_text(char *to, size_t room, const char *field)
{
    field += strspn(field, " ");
    size_t length = strnlen(field, LONGEST_FIELD);
    while (length > 0 && field[length] && (field[length - 1] & 0x80) &&
           (field[length] & 0xC0) == 0x80)
        length--;
    while (length > 0 && field[length - 1] == ' ')
        length--;
    char *utf8 = ik_to_utf8(field, length, NULL);
    snprintf(to, room, "%s", utf8 ? utf8 : "?");
    free(utf8);
}

static void format_value(char *to, size_t room, char *field, int32_t format)
{
    static const struct {
        const char *before, *after;
        int divisor, decimals;
    } formats[] = {
        [0] = {"", "", 1, 0},   [1] = {"", "", 1000, 2}, [2] = {"", "%", 1, 0},
        [3] = {"", "dB", 1, 0}, [4] = {"", "f", 1, 0},   [5] = {"1/", "", 1, 0},
        [6] = {"", "K", 1, 0},  [8] = {"", "", 1000, 3}, [9] = {"", "", 100, 2},
        [12] = {"", "", 10, 1},
    };
    size_t index = format > 0 && (size_t)format < IK_COUNT(formats) ? (size_t)format : 0;
    int32_t value = 0;
    to[0] = '\0';
    if (formats[index].divisor > 0 && take_number(&field, &value))
        snprintf(to, room, "%s%.*f%s", formats[index].before, formats[index].decimals,
                 (double)value / formats[index].divisor, formats[index].after);
}

static void add_line(struct readout *readout, const char *words, char *number, int32_t format,
                     bool is_boxed)
{
    char label[3 * LONGEST_FIELD + 1], value[24];
    copy_text(label, sizeof label, words);
    format_value(value, sizeof value, number, format);
    size_t used = strlen(readout->text);
    if (label[0] || value[0])
        snprintf(readout->text + used, sizeof readout->text - used, "%s%s%s%s%s%s",
                 used > 0 ? "\n" : "", is_boxed ? "[" : "", label, label[0] && value[0] ? " " : "",
                 value, is_boxed ? "]" : "");
}

static void add_scale(icekeys_label_options *options, char *const fields[FIELD_COUNT])
{
    static const icekeys_level_style styles[] = {[1] = ICEKEYS_LEVEL_FROM_THE_LEFT,
                                                 [2] = ICEKEYS_LEVEL_MARKER,
                                                 [3] = ICEKEYS_LEVEL_FROM_THE_MIDDLE};
    int32_t type = number_in(fields[SCALE_TYPE]);
    double low = number_in(fields[RANGE_LOW]), high = number_in(fields[RANGE_HIGH]);
    if (type < 1 || (size_t)type >= IK_COUNT(styles) || low == high)
        return;
    double level = (number_in(fields[VALUE]) - low) / (high - low);
    options->has_level = true;
    options->level = IK_MIN(IK_MAX(level, 0), 1);
    options->level_style = styles[type];
}

void readout_parse(struct readout *readout, char *value)
{
    char none[] = "", *fields[FIELD_COUNT];
    for (size_t i = 0; i < FIELD_COUNT; i++)
        fields[i] = value ? strsep(&value, "|") : none;
    int32_t format = number_in(fields[FORMAT]), pair = number_in(fields[PAIR_MODE]);
    bool is_plain_text = format == ONE_LINE || format == TWO_LINES;
    // In Raw Panel, text is normally light on a dark background.
    *readout = (struct readout){.options = {.size = sizeof readout->options,
                                            .invert = number_in(fields[INVERTED]) <= 0,
                                            .has_margin = true,
                                            .title_style = number_in(fields[IS_LABEL])
                                                               ? ICEKEYS_TITLE_UNDERLINED
                                                               : ICEKEYS_TITLE_ON_A_BAR}};
    if (is_plain_text) {
        bool is_title_first = format == ONE_LINE && fields[TITLE][0];
        add_line(readout, fields[is_title_first ? TITLE : FIRST_LINE], none, HIDDEN, false);
        add_line(readout, format == TWO_LINES ? fields[SECOND_LINE] : none, none, HIDDEN, false);
        return;
    }
    copy_text(readout->title, sizeof readout->title, fields[TITLE]);
    add_line(readout, fields[FIRST_LINE], fields[VALUE], format,
             pair == BOXED_UPPER || pair == BOXED_BOTH);
    add_line(readout, fields[SECOND_LINE], fields[SECOND_VALUE], format,
             pair == BOXED_LOWER || pair == BOXED_BOTH);
    add_scale(&readout->options, fields);
}
