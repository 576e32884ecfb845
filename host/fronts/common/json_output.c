#include "fronts/common/json_output.h"

#include "base/text.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

json_object *json_add_object(json_object *parent, const char *name)
{
    json_object *child = json_object_new_object();
    json_object_object_add(parent, name, child);
    return child;
}

void json_add_integer(json_object *object, const char *name, int64_t value)
{
    json_object_object_add(object, name, json_object_new_int64(value));
}

void json_add_number(json_object *object, const char *name, double value)
{
    char text[32];
    snprintf(text, sizeof text, "%.6g", value);
    json_object_object_add(object, name, json_object_new_double_s(value, text));
}

void json_add_flag(json_object *object, const char *name, bool value)
{
    json_object_object_add(object, name, json_object_new_boolean(value));
}

void json_add_text(json_object *object, const char *name, const char *text)
{
    json_object_object_add(object, name, text && *text ? json_object_new_string(text) : NULL);
}

void json_add_message(json_object *object, const char *name, const char *text)
{
    char *valid = ik_to_utf8(text, strlen(text), "ISO-8859-1");
    json_add_text(object, name, valid);
    free(valid);
}

const char *json_text_of(json_object *object, const char *name)
{
    const char *text = json_object_get_string(json_object_object_get(object, name));
    return text ? text : "";
}

json_object *json_describe_key(int number, icekeys_key_info key)
{
    json_object *object = json_object_new_object();
    json_add_integer(object, "key", number);
    json_add_text(object, "name", key.name);
    json_add_text(object, "family", key.family);
    json_add_integer(object, "column", key.column);
    json_add_integer(object, "row", key.row);
    json_add_integer(object, "rotation", key.rotation);
    json_add_integer(object, "width", key.width);
    json_add_integer(object, "height", key.height);
    json_add_number(object, "pixel_width_mm", key.pixel_width_mm);
    json_add_number(object, "pixel_height_mm", key.pixel_height_mm);
    json_add_integer(object, "board", key.board);
    json_add_integer(object, "x", key.x);
    json_add_integer(object, "y", key.y);
    return object;
}

// JSON allows U+007F to U+009F unescaped, but a terminal would treat them as control codes.
char *json_line_of(json_object *object)
{
    const char *plain = json_object_to_json_string_ext(object, JSON_C_TO_STRING_PLAIN |
                                                                   JSON_C_TO_STRING_NOSLASHESCAPE);
    char *line = plain ? malloc(6 * strlen(plain) + 1) : NULL, *end = line;
    for (const unsigned char *byte = (const unsigned char *)plain; line && *byte; byte++) {
        bool is_second_set = byte[0] == 0xC2 && byte[1] >= 0x80 && byte[1] <= 0x9F;
        byte += is_second_set;
        if (is_second_set || *byte == 0x7F)
            end += sprintf(end, "\\u%04x", *byte);
        else
            *end++ = (char)*byte;
    }
    if (line)
        *end = '\0';
    json_object_put(object);
    return line;
}

void json_print_line(json_object *object)
{
    char *line = json_line_of(object);
    printf("%s\n", line ? line : "{}");
    free(line);
    flush_output();
}

static int output_failure;

void flush_output(void)
{
    if ((fflush(stdout) != 0 || ferror(stdout)) && !output_failure)
        output_failure = errno ? errno : EIO;
}

icekeys_status fail_output(int cause, struct ik_error *error)
{
    return ik_fail(error, ICEKEYS_ERROR_FILE, "cannot write to standard output: %s",
                   strerror(cause));
}

icekeys_status check_output(struct ik_error *error)
{
    flush_output();
    return output_failure ? fail_output(output_failure, error) : ICEKEYS_OK;
}

void json_add_tile(json_object *object, icekeys_board_info board)
{
    if (!board.is_tile)
        return;
    json_add_integer(object, "head", board.head);
    json_add_integer(object, "ribbon", board.ribbon);
}
