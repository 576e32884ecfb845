// Finds and checks the entries of one section of a panel file.
#ifndef IK_MEDIA_PANEL_FILE_SECTION_H
#define IK_MEDIA_PANEL_FILE_SECTION_H

#include "media/panel_file/panel_file.h"

struct ik_section {
    struct ik_panel_file *file;
    const struct ik_ini_entry *heading, *end;
    struct ik_error *error;
};

// Fails with an error at the entry's line. A variable named `section` must be in scope.
#define ik_mistake(entry, ...) \
    ik_ini_fail(&section->file->ini, (entry)->line, section->error, __VA_ARGS__)

const struct ik_ini_entry *ik_section_find(const struct ik_section *section, const char *name);

// Fails, with a suggestion, unless the entry's name is in one of the lists. Both lists end with
// NULL, and `others` may be NULL.
icekeys_status ik_section_check_name(const struct ik_section *section,
                                     const struct ik_ini_entry *entry, const char *const *names,
                                     const char *const *others);
// Does the same for all entries of the section, and also refuses an entry that appears twice.
icekeys_status ik_section_check_names(const struct ik_section *section, const char *const *names,
                                      const char *const *others);

// Reads up to `most` whole numbers, separated by white space or one of `separators`. Returns how
// many there were, or 0 if the text holds anything else.
int ik_read_numbers(const char *text, const char *separators, int *numbers, int most);

// Reads an entry with `least` to `most` numbers. Those that are left out get the value of the
// first. If the entry is absent, `numbers` is unchanged.
icekeys_status ik_section_read_numbers(const struct ik_section *section, const char *name,
                                       int *numbers, int least, int most, const char *example);

// Reads one number between `least` and `most`. If 0 is allowed, "off" means 0. If the entry is
// absent, `amount` is unchanged.
icekeys_status ik_section_read_amount(const struct ik_section *section, const char *name, int least,
                                      int most, int *amount);

#endif
