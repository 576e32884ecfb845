#include "grid.h"

#include "family.h"

#include <string.h>

// Far more than any boards hold, and small enough that the product cannot overflow.
enum { LONGEST_SIDE = 9999 };

// Returns what follows the number, or NULL.
static const char *parse_side(const char *text, unsigned *side)
{
    for (*side = 0; *text >= '0' && *text <= '9' && *side <= LONGEST_SIDE; text++)
        *side = 10 * *side + (unsigned)(*text - '0');
    return *side >= 1 && *side <= LONGEST_SIDE ? text : NULL;
}

icekeys_status ik_grid_parse(struct ik_grid *grid, const char *text, struct ik_error *error)
{
    size_t name_length = strcspn(text, ":");
    IK_TRY(ik_settings_init(&grid->settings, text, name_length, error));

    const char *rest =
        text[name_length] ? parse_side(text + name_length + 1, &grid->columns) : NULL;
    rest = rest && (*rest == 'x' || *rest == 'X') ? parse_side(rest + 1, &grid->rows) : NULL;
    if (!rest || *rest)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "\"%s\" is not a grid of keys: write FAMILY:COLSxROWS, as in %s:4x4", text,
                       grid->settings.family->name);
    return ICEKEYS_OK;
}
