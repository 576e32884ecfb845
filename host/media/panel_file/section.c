#include "media/panel_file/section.h"

#include "base/text.h"
#include "base/util.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LARGEST_NUMBER = 9999 };

const struct ik_ini_entry *ik_section_find(const struct ik_section *section, const char *name)
{
    for (const struct ik_ini_entry *entry = section->heading + 1; entry < section->end; entry++)
        if (strcasecmp(entry->name, name) == 0)
            return entry;
    return NULL;
}

icekeys_status ik_section_check_name(const struct ik_section *section,
                                     const struct ik_ini_entry *entry, const char *const *names,
                                     const char *const *others)
{
    enum { MOST_NAMES = 63 };
    const char *both[MOST_NAMES + 1] = {NULL}, *const * lists[] = {names, others};
    char all[400] = "";
    for (size_t list = 0, count = 0; list < IK_COUNT(lists); list++) {
        for (const char *const *name = lists[list]; name && *name && count < MOST_NAMES; name++) {
            if (strcasecmp(entry->name, *name) == 0)
                return ICEKEYS_OK;
            both[count++] = *name;
            snprintf(all + strlen(all), sizeof all - strlen(all), "%s%s", all[0] ? ", " : "",
                     *name);
        }
    }
    const char *closest = ik_closest_word(entry->name, both);
    if (closest)
        return ik_mistake(entry, "\"%s\" is unknown here: did you mean \"%s\"?", entry->name,
                          closest);
    return ik_mistake(entry, "\"%s\" is unknown here: choose from %s", entry->name, all);
}

icekeys_status ik_section_check_names(const struct ik_section *section, const char *const *names,
                                      const char *const *others)
{
    for (const struct ik_ini_entry *entry = section->heading + 1; entry < section->end; entry++) {
        IK_TRY(ik_section_check_name(section, entry, names, others));
        if (ik_section_find(section, entry->name) != entry)
            return ik_mistake(entry, "%s is set on line %d already: keep one", entry->name,
                              ik_section_find(section, entry->name)->line);
    }
    return ICEKEYS_OK;
}

int ik_read_numbers(const char *text, const char *separators, int *numbers, int most)
{
    for (int count = 0; count < most && *text >= '0' && *text <= '9';) {
        char *end = NULL;
        long number = strtol(text, &end, 10);
        if (number > LARGEST_NUMBER)
            return 0;
        numbers[count++] = (int)number;
        text = end + strspn(end, " \t");
        if (!*text)
            return count;
        text += strchr(separators, *text) != NULL;
        text += strspn(text, " \t");
    }
    return 0;
}

icekeys_status ik_section_read_numbers(const struct ik_section *section, const char *name,
                                       int *numbers, int least, int most, const char *example)
{
    const struct ik_ini_entry *entry = ik_section_find(section, name);
    if (!entry)
        return ICEKEYS_OK;
    int count = ik_read_numbers(entry->value, ",xX", numbers, most);
    if (count < least)
        return ik_mistake(entry, "\"%s\" makes no sense for %s: write as in %s = %s", entry->value,
                          name, name, example);
    for (; count < most; count++)
        numbers[count] = numbers[0];
    return ICEKEYS_OK;
}

icekeys_status ik_section_read_amount(const struct ik_section *section, const char *name, int least,
                                      int most, int *amount)
{
    const struct ik_ini_entry *entry = ik_section_find(section, name);
    struct ik_error wrong;
    long value = 0;
    if (entry && (least > 0 || strcasecmp(entry->value, "off") != 0) &&
        ik_parse_integer(name, entry->value, least, most, &value, &wrong) != ICEKEYS_OK)
        return ik_mistake(entry, "%s", wrong.text);
    *amount = entry ? (int)value : *amount;
    return ICEKEYS_OK;
}
