#include "fronts/raw_panel/request.h"

#include "base/util.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { ANY_TEXT = -1, NO_VALUE = -2 };

// A name that ends in # has components after it.
static const struct form {
    const char *name;
    enum request_type type;
    int32_t most; // The largest number allowed, or ANY_TEXT or NO_VALUE.
} FORMS[] = {
    {"", REQUEST_NOTHING, NO_VALUE},
    {"ack", REQUEST_NOTHING, NO_VALUE},
    {"nack", REQUEST_NOTHING, NO_VALUE},
    {"ActivePanel", REQUEST_NOTHING, 1},
    {"HWCx#", REQUEST_NOTHING, UINT16_MAX},
    {"ping", REQUEST_PING, NO_VALUE},
    {"list", REQUEST_LIST, NO_VALUE},
    {"map", REQUEST_MAP, NO_VALUE},
    {"PanelTopology?", REQUEST_TOPOLOGY, NO_VALUE},
    {"Clear", REQUEST_CLEAR, NO_VALUE},
    {"ClearLEDs", REQUEST_CLEAR_LIGHTS, NO_VALUE},
    {"ClearDisplays", REQUEST_CLEAR_DISPLAYS, NO_VALUE},
    {"SleepTimer?", REQUEST_ASK_SLEEP_TIMER, NO_VALUE},
    {"WakeUp!", REQUEST_WAKE, NO_VALUE},
    {"PanelBrightness", REQUEST_BRIGHTNESS, 8},
    {"DimmedGain", REQUEST_DIMMED_GAIN, 64},
    {"HeartBeatTimer", REQUEST_HEARTBEAT, INT32_MAX},
    {"SleepTimer", REQUEST_SLEEP_TIMER, INT32_MAX},
    {"HWC#", REQUEST_STATE, UINT16_MAX},
    {"HWCc#", REQUEST_COLOR, UINT8_MAX},
    {"HWCt#", REQUEST_TEXT, ANY_TEXT},
    {"HWCg#", REQUEST_MONO_PICTURE, ANY_TEXT},
    {"HWCgGray#", REQUEST_GREY_PICTURE, ANY_TEXT},
    {"HWCgRGB#", REQUEST_RGB_PICTURE, ANY_TEXT},
};

bool take_number(char **text, int32_t *number)
{
    char *end = NULL;
    long long value = isdigit((unsigned char)(*text)[**text == '-']) ? strtoll(*text, &end, 10) : 0;
    if (!end || value < INT32_MIN || value > INT32_MAX)
        return false;
    *number = (int32_t)value;
    *text = end;
    return true;
}

// The request has one brightness for lamps and one for displays, but a key has a single backlight.
// It uses the lamps' value, unless that is 0.
static bool take_second_brightness(char **text, struct request *request)
{
    int32_t of_displays = 0;
    ++*text;
    if (!take_number(text, &of_displays) || of_displays < 0 || of_displays > 8)
        return false;
    request->number = request->number > 0 ? request->number : of_displays;
    return true;
}

static bool read_number(struct request *request, int32_t most)
{
    char *text = request->value;
    // Companion's module sends an empty value for the default colour.
    if (request->type == REQUEST_COLOR && !*text)
        return true;
    if (!take_number(&text, &request->number) || request->number < 0 || request->number > most)
        return false;
    if (request->type == REQUEST_BRIGHTNESS && *text == ',' &&
        !take_second_brightness(&text, request))
        return false;
    return !*text;
}

static bool is_http(const char *line)
{
    const char *last_word = strrchr(line, ' ');
    return last_word && strncmp(last_word, " HTTP/", 6) == 0 &&
           line[strspn(line, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")] == ' ';
}

struct request request_parse(char *line)
{
    for (size_t length = strlen(line); length > 0 && isspace((unsigned char)line[length - 1]);)
        line[--length] = '\0';
    if (is_http(line))
        return (struct request){.type = REQUEST_HTTP};

    char *equals = strchr(line, '=');
    if (equals)
        *equals = '\0';
    size_t length = strcspn(line, "#");
    length += line[length] == '#';
    for (const struct form *form = FORMS; form < FORMS + IK_COUNT(FORMS); form++) {
        struct request request = {form->type, line + length, equals ? equals + 1 : NULL, 0};
        if (strlen(form->name) == length && strncmp(form->name, line, length) == 0 &&
            (form->most == NO_VALUE) == !equals &&
            (!equals || form->most == ANY_TEXT || read_number(&request, form->most)))
            return request;
    }
    return (struct request){.type = REQUEST_UNKNOWN};
}

bool next_key_of(const char **components, long *key)
{
    const char *text = *components;
    size_t length = strcspn(text, ",");
    *key = length > 0 && strspn(text, "0123456789") == length ? strtol(text, NULL, 10) - 1 : -1;
    *components = text + length + (text[length] == ',');
    return *text;
}
