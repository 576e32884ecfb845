#include "fronts/common/json_output.h"

#include <stdio.h>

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
    return object;
}

void json_print_line(json_object *object)
{
    printf("%s\n", json_object_to_json_string_ext(object, JSON_C_TO_STRING_PLAIN |
                                                              JSON_C_TO_STRING_NOSLASHESCAPE));
    fflush(stdout);
    json_object_put(object);
}
