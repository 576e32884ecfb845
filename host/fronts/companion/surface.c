#include "fronts/companion/surface.h"

#include "base/text.h"
#include "base/util.h"
#include "console/face.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DIMMEST_LIGHT = 48, DIMMEST_OUTAGE = 10, LONGEST_TEXT = 4096 };

static const uint8_t WHITE[3] = {255, 255, 255}, OFF[3] = {0}, AMBER[3] = {255, 128, 0};

int surface_place_of(struct console *console, int key)
{
    icekeys_key_info info = console_key_info(console, key);
    return info.row * console->info.columns + info.column;
}

int surface_key_at(struct console *console, long place)
{
    for (int key = 0; key < console->info.keys; key++)
        if (surface_place_of(console, key) == place)
            return key;
    return -1;
}

static icekeys_status light(struct console *console, int key, const uint8_t rgb[3])
{
    return console_check(console, icekeys_set_color(console->panel, key, rgb[0], rgb[1], rgb[2]));
}

// A label that is cut short is no news: the log would fill with it.
static icekeys_status label(struct console *console, int key, const char *text, bool invert,
                            const uint8_t rgb[3])
{
    const icekeys_label_options options = {.size = sizeof options, .invert = invert};
    icekeys_status status = icekeys_draw_label(console->media, &key, 1, text, &options);
    return status == ICEKEYS_OK ? light(console, key, rgb) : console_check_media(console, status);
}

// False if the colour is too dark to light a key.
static bool read_light(const struct message *state, const char *name, const uint8_t fallback[3],
                       uint8_t rgb[3])
{
    const char *text = message_field(state, name);
    if (!text || icekeys_parse_color(text, rgb) != ICEKEYS_OK)
        memcpy(rgb, fallback, 3);
    return IK_MAX(rgb[0], IK_MAX(rgb[1], rgb[2])) >= DIMMEST_LIGHT;
}

// False for a plain button. The page's number leads the LOCATION, where the server sends one.
static bool name_page_key(const struct message *state, char *text, size_t size)
{
    const char *type = message_field(state, "TYPE"), *location = message_field(state, "LOCATION");
    if (type && strcmp(type, "PAGEUP") == 0)
        return snprintf(text, size, "Page\nup");
    if (type && strcmp(type, "PAGEDOWN") == 0)
        return snprintf(text, size, "Page\ndown");
    if (type && strcmp(type, "PAGENUM") == 0)
        return snprintf(text, size, "Page %.*s", location ? (int)strspn(location, "0123456789") : 0,
                        location ? location : "");
    return false;
}

// Companion knows no other escape: two backslashes stay two.
static void break_lines(char *text)
{
    for (char *mark = text; (mark = strstr(mark, "\\n"));) {
        *mark++ = '\n';
        memmove(mark, mark + 1, strlen(mark));
    }
}

icekeys_status surface_draw_text(struct console *console, int key, const struct message *state)
{
    char bytes[LONGEST_TEXT] = "";
    int length = message_bytes(state, "TEXT", (uint8_t *)bytes, sizeof bytes);
    if (length < 0 && message_field(state, "TEXT"))
        return ICEKEYS_OK;
    bool is_page_key = length <= 0 && name_page_key(state, bytes, sizeof bytes);
    char *text = ik_to_utf8(
        bytes, strnlen(bytes, is_page_key ? sizeof bytes : (size_t)IK_MAX(length, 0)), NULL);
    if (!text)
        return ICEKEYS_OK;
    break_lines(text);

    struct face face = {text, .is_pressed = message_number(state, "PRESSED", 1) == 1};
    read_light(state, "COLOR", OFF, face.ground);
    read_light(state, "TEXTCOLOR", WHITE, face.ink);
    // A page key is sent black on black, and an old server sends no ink at all.
    if (is_page_key || !message_field(state, "TEXTCOLOR"))
        memcpy(face.ink, memcmp(face.ground, WHITE, 3) == 0 ? OFF : WHITE, 3);
    icekeys_status status = stage_face(console, key, &face);
    free(text);
    return status;
}

icekeys_status surface_draw_bitmap(struct console *console, int key, const struct message *state,
                                   bool square_bitmap)
{
    icekeys_key_info info = console_key_info(console, key);
    int width = square_bitmap ? SQUARE_BITMAP : info.width,
        height = square_bitmap ? SQUARE_BITMAP : info.height;
    uint8_t pixels[3 * SQUARE_BITMAP * SQUARE_BITMAP], rgb[3];
    if (message_bytes(state, "BITMAP", pixels, sizeof pixels) != 3 * width * height)
        return surface_draw_text(console, key, state);

    const icekeys_picture_options options = {.size = sizeof options, .background = OFF};
    IK_TRY(console_check_media(console, icekeys_draw_pixels(console->media, &key, 1, pixels, width,
                                                            height, 3 * (size_t)width, &options)));
    return light(console, key, read_light(state, "COLOR", OFF, rgb) ? rgb : WHITE);
}

static icekeys_status label_all(struct console *console, const char *text, const uint8_t rgb[3])
{
    for (int key = 0; key < console->info.keys; key++)
        IK_TRY(label(console, key, text, true, rgb));
    return ICEKEYS_OK;
}

icekeys_status surface_clear(struct console *console)
{
    return label_all(console, "", OFF);
}

// A dimmed panel stays dim, but Companion may have dimmed it to nothing.
icekeys_status surface_show_offline(struct console *console)
{
    icekeys_light now = {.size = sizeof now};
    IK_TRY(console_check(console, icekeys_get_light(console->panel, 0, &now)));
    if (now.brightness < DIMMEST_OUTAGE)
        IK_TRY(console_check(console, icekeys_set_brightness(console->panel, DIMMEST_OUTAGE)));
    return label_all(console, "Offline", AMBER);
}

static int count_switches(struct console *console, int before_key)
{
    int count = 0;
    for (int key = 0; key < before_key && count < PIN_DIGITS; key++)
        count += console_key_info(console, key).has_switch;
    return count;
}

bool surface_has_digits(struct console *console)
{
    return count_switches(console, console->info.keys) == PIN_DIGITS;
}

int surface_digit_of(struct console *console, int key)
{
    int before = count_switches(console, key);
    return before < PIN_DIGITS && console_key_info(console, key).has_switch &&
                   surface_has_digits(console)
               ? (before + 1) % PIN_DIGITS
               : -1;
}

icekeys_status surface_show_lock(struct console *console, long digits_entered)
{
    char locked[32];
    snprintf(locked, sizeof locked, digits_entered > 0 ? "Locked\n%.*s" : "Locked",
             (int)digits_entered, "********");
    for (int key = 0; key < console->info.keys; key++) {
        int digit = surface_digit_of(console, key);
        const char name[] = {(char)('0' + digit), '\0'};
        IK_TRY(label(console, key, digit < 0 ? locked : name, digit < 0, WHITE));
    }
    return ICEKEYS_OK;
}
