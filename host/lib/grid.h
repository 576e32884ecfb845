// Reads "FAMILY:COLSxROWS".
#ifndef IK_GRID_H
#define IK_GRID_H

#include "settings.h"

struct ik_grid {
    struct ik_settings settings;
    unsigned columns, rows;
};

icekeys_status ik_grid_parse(struct ik_grid *grid, const char *text, struct ik_error *error);

#endif
