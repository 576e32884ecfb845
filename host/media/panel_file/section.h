// A heading of a panel file, and the entries under it.
#ifndef IK_MEDIA_PANEL_FILE_SECTION_H
#define IK_MEDIA_PANEL_FILE_SECTION_H

#include "media/panel_file/panel_file.h"

struct ik_section {
    struct ik_panel_file *file;
    const struct ik_ini_entry *heading, *end;
    struct ik_error *error;
};

// Fails with an entry's line, where there is a `section`.
#define ik_mistake(entry, ...) \
    ik_ini_fail(&section->file->ini, (entry)->line, section->error, __VA_ARGS__)

const struct ik_ini_entry *ik_section_find(const struct ik_section *section, const char *name);

// Both lists end with NULL, and the second may be NULL.
icekeys_status ik_section_check_name(const struct ik_section *section,
                                     const struct ik_ini_entry *entry, const char *const *names,
                                     const char *const *others);
// The same for all its entries, of which none may stand twice.
icekeys_status ik_section_check_names(const struct ik_section *section, const char *const *names,
                                      const char *const *others);

// Reads up to `most` whole numbers with one of `separators`, or blanks, between them. Returns
// how many there were, or 0 if there is anything else.
int ik_read_numbers(const char *text, const char *separators, int *numbers, int most);

// Leaves the numbers alone if the entry is absent. One number may stand for `least` to `most`.
icekeys_status ik_section_read_numbers(const struct ik_section *section, const char *name,
                                       int *numbers, int least, int most, const char *example);

// The same for one number within limits, or "off" for 0.
icekeys_status ik_section_read_amount(const struct ik_section *section, const char *name, int least,
                                      int most, int *amount);

#endif
