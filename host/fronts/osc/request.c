#include "fronts/osc/request.h"

#include "base/text.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define refuse(...) ik_fail(error, ICEKEYS_ERROR_ARGUMENT, __VA_ARGS__)

enum { MOST_ARGUMENTS = 64 };

// OSC has two widths of each kind of number, and two kinds of string. Here they are merged.
struct value {
    enum { OTHER, WHOLE, REAL, STRING, BOOLEAN } kind;
    double number; // 1 or 0 for a boolean.
    const char *text;
};

struct values {
    struct value at[MOST_ARGUMENTS];
    size_t count;
};

// An argument is aligned to only four bytes, which is too little for liblo's union.
static struct value value_of(char type, const void *bytes)
{
    lo_arg copy = {.h = 0};
    if (strchr("ifhd", type))
        memcpy(&copy, bytes, strchr("if", type) ? sizeof copy.i : sizeof copy.h);
    switch (type) {
    case LO_INT32:
        return (struct value){WHOLE, .number = copy.i};
    case LO_INT64:
        return (struct value){WHOLE, .number = (double)copy.h};
    case LO_FLOAT:
        return (struct value){isnan(copy.f) ? OTHER : REAL, .number = copy.f};
    case LO_DOUBLE:
        return (struct value){isnan(copy.d) ? OTHER : REAL, .number = copy.d};
    case LO_STRING:
    case LO_SYMBOL:
        return (struct value){STRING, .text = bytes};
    case LO_TRUE:
    case LO_FALSE:
        return (struct value){BOOLEAN, .number = type == LO_TRUE};
    default:
        return (struct value){.kind = OTHER};
    }
}

static bool is_number(struct value value)
{
    return value.kind == WHOLE || value.kind == REAL;
}

static bool is_word(const struct values *values, const char *word)
{
    return values->count == 1 && values->at[0].kind == STRING &&
           strcasecmp(values->at[0].text, word) == 0;
}

// Many senders split a text at its spaces, and turn the words that are numbers into numbers. So all
// arguments are joined again. A 32-bit float has about seven significant digits.
static icekeys_status take_text(struct osc_request *request, const struct value *values,
                                size_t count, struct ik_error *error)
{
    size_t used = 0;
    for (size_t i = 0; i < count; i++) {
        char number[32];
        if (is_number(values[i]))
            snprintf(number, sizeof number, values[i].kind == WHOLE ? "%.0f" : "%.7g",
                     values[i].number);
        else if (values[i].kind != STRING)
            return refuse("give strings or numbers");
        used += (size_t)snprintf(request->text + used, sizeof request->text - used, "%s%s",
                                 i > 0 ? " " : "", is_number(values[i]) ? number : values[i].text);
        if (used > OSC_LONGEST_TEXT)
            return refuse("the text is too long: give at most %d bytes", OSC_LONGEST_TEXT);
    }
    return ICEKEYS_OK;
}

// OSC defines only ASCII strings. Most senders use UTF-8 beyond that, and some use Windows-1252. A
// text that cannot be drawn must not enter the scene, where it would also stop the key's bar.
static icekeys_status take_label(struct osc_request *request, const struct values *values,
                                 struct ik_error *error)
{
    IK_TRY(take_text(request, values->at, values->count, error));
    bool is_ascii = true;
    for (const char *at = request->text; *at; at++)
        is_ascii &= (unsigned char)*at < 0x80;
    if (is_ascii)
        return ICEKEYS_OK;
    char *converted = ik_to_utf8(request->text, strlen(request->text), NULL);
    icekeys_status status =
        converted ? take_text(request, &(struct value){STRING, .text = converted}, 1, error)
                  : refuse("the string is not text: send it in UTF-8");
    free(converted);
    return status;
}

// A meter may overshoot, so a level that is out of range is taken as the nearest end.
static icekeys_status take_level(struct osc_request *request, const struct values *values,
                                 struct ik_error *error)
{
    const struct value first = values->at[0];
    bool is_bar = request->property == OSC_BAR;
    if (is_bar && is_word(values, "off"))
        return ICEKEYS_OK;
    if (values->count != 1 || !is_number(first))
        return refuse("give an int from 0 to 100, or a float from 0 to 1%s",
                      is_bar ? ", or the string off" : "");
    request->is_on = true;
    request->level = fmin(1, fmax(0, first.kind == WHOLE ? first.number / 100 : first.number));
    return ICEKEYS_OK;
}

// One float makes all three numbers fractions, because some senders turn 1.0 into an int. A fourth
// number is an opacity, which a backlight has no use for.
static icekeys_status take_color(struct osc_request *request, const struct values *values,
                                 struct ik_error *error)
{
    request->is_color_named = values->count == 1 && values->at[0].kind == STRING;
    if (request->is_color_named)
        return take_text(request, values->at, 1, error);
    const struct value *at = values->at;
    double scale = at[0].kind == REAL || at[1].kind == REAL || at[2].kind == REAL ? UINT8_MAX : 1;
    for (size_t i = 0; i < 3; i++) {
        double level = round(at[i].number * scale);
        if (values->count > 4 || !is_number(at[i]) || level < 0 || level > UINT8_MAX)
            return refuse("give %sa colour's name, three ints from 0 to 255, or three floats from "
                          "0 to 1",
                          request->property == OSC_BLINK ? "1, 0, " : "");
        request->color[i] = (uint8_t)level;
    }
    return ICEKEYS_OK;
}

static icekeys_status take_blink(struct osc_request *request, const struct values *values,
                                 struct ik_error *error)
{
    const struct value first = values->at[0];
    if (values->count == 1 && (is_number(first) || first.kind == BOOLEAN)) {
        request->is_on = first.number != 0;
        return ICEKEYS_OK;
    }
    request->is_on = !is_word(values, "off") && !is_word(values, "no");
    if (!request->is_on || is_word(values, "on") || is_word(values, "yes"))
        return ICEKEYS_OK;
    return take_color(request, values, error);
}

static icekeys_status take_file(struct osc_request *request, const struct values *values,
                                struct ik_error *error)
{
    const struct value plays = values->at[1];
    bool is_clip = request->property == OSC_CLIP;
    bool has_plays = is_clip && values->count == 2 && is_number(plays) && plays.number >= 0 &&
                     plays.number <= INT_MAX && plays.number == floor(plays.number);
    if (values->at[0].kind != STRING || (values->count > 1 && !has_plays))
        return refuse("give a file's name as one string%s",
                      is_clip ? ", and then, if you wish, how often to play it" : "");
    request->plays = has_plays ? (int)plays.number : -1;
    return take_text(request, values->at, 1, error);
}

static icekeys_status take_address(struct osc_request *request, const char *address,
                                   struct ik_error *error)
{
    // These are in the order of enum osc_property, but for the last.
    static const char *const names[] = {"text",    "title", "bar",    "color", "blink",
                                        "picture", "clip",  "colour", NULL};
    static const char start[] = "/key/";
    request->property = OSC_BRIGHTNESS;
    if (strcasecmp(address, "/brightness") == 0)
        return ICEKEYS_OK;
    const char *slash = strrchr(address, '/');
    if (strncasecmp(address, start, strlen(start)) != 0 || slash <= address + strlen(start))
        return refuse("the address is unknown: write as in /key/7/text, or /brightness");
    size_t length = (size_t)(slash - address) - strlen(start);
    if (length > OSC_LONGEST_PATTERN)
        return refuse("the address is too long: name the keys in at most %d bytes",
                      OSC_LONGEST_PATTERN);
    memcpy(request->keys, address + strlen(start), length);

    for (size_t i = 0; names[i]; i++)
        if (strcasecmp(slash + 1, names[i]) == 0) {
            request->property = i <= OSC_CLIP ? (enum osc_property)i : OSC_COLOR;
            return ICEKEYS_OK;
        }
    return refuse("the address is unknown: end it with text, title, bar, color, blink, picture or "
                  "clip");
}

icekeys_status osc_request_parse(struct osc_request *request, const struct osc_message *message,
                                 struct ik_error *error)
{
    *request = (struct osc_request){.plays = -1};
    IK_TRY(take_address(request, message->address, error));
    struct values values = {.count = strlen(message->types)};
    if (!message->arguments)
        return refuse("an argument's type is not supported: send ints, floats or strings");
    if (values.count > MOST_ARGUMENTS)
        return refuse("there are too many arguments: give at most %d", MOST_ARGUMENTS);
    lo_arg **arguments = lo_message_get_argv(message->arguments);
    for (size_t i = 0; i < values.count; i++)
        values.at[i] = value_of(message->types[i], arguments[i]);

    switch (request->property) {
    case OSC_TEXT:
    case OSC_TITLE:
        return take_label(request, &values, error);
    case OSC_BAR:
    case OSC_BRIGHTNESS:
        return take_level(request, &values, error);
    case OSC_COLOR:
        return take_color(request, &values, error);
    case OSC_BLINK:
        return take_blink(request, &values, error);
    default:
        return take_file(request, &values, error);
    }
}
