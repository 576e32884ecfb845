#include "fronts/raw_panel/grids.h"

#include "fronts/common/json_output.h"

#include <stdio.h>
#include <stdlib.h>

// The component at each place of the panel, or 0 if there is none, or a grid has it already.
struct places {
    int columns, rows;
    int *components;
};

struct rectangle {
    int column, row, columns, rows;
};

static int *place_at(const struct places *places, int column, int row)
{
    return &places->components[row * places->columns + column];
}

// Counts the components that follow one another to the right, from this place on.
static int length_of_run(const struct places *places, int column, int row)
{
    int end = column;
    while (row < places->rows && end < places->columns && *place_at(places, end, row))
        end++;
    return end - column;
}

// Returns the widest full rectangle that has this top left corner, made as high as it can be.
static struct rectangle rectangle_from(const struct places *places, int column, int row)
{
    struct rectangle area = {column, row, length_of_run(places, column, row), 1};
    while (length_of_run(places, column, row + area.rows) >= area.columns)
        area.rows++;
    return area;
}

static json_object *take_row(struct places *places, struct rectangle area, int row)
{
    json_object *elements = json_object_new_array();
    for (int column = area.column; column < area.column + area.columns; column++) {
        json_object *element = json_object_new_object(), *ids = json_object_new_array();
        json_object_array_add(ids, json_object_new_int(*place_at(places, column, row)));
        json_object_object_add(element, "ids", ids);
        json_object_array_add(elements, element);
        *place_at(places, column, row) = 0;
    }
    return elements;
}

static json_object *take_grid(struct places *places, struct rectangle area, size_t number)
{
    json_object *grid = json_object_new_object(), *map = json_object_new_array();
    char title[32];
    snprintf(title, sizeof title, "Grid %zu", number);
    json_add_text(grid, "title", title);
    json_add_integer(grid, "rows", area.rows);
    json_add_integer(grid, "cols", area.columns);
    json_add_integer(grid, "topLeftCellIndexX", area.column);
    json_add_integer(grid, "topLeftCellIndexY", area.row);
    json_object_object_add(grid, "HWcMap", map);
    for (int row = area.row; row < area.row + area.rows; row++)
        json_object_array_add(map, take_row(places, area, row));
    return grid;
}

json_object *describe_grids(const struct share *share)
{
    const icekeys_info *info = &share->console->info;
    struct places places = {info->columns, info->rows,
                            calloc((size_t)info->columns * (size_t)info->rows, sizeof(int))};
    if (!places.components)
        return NULL;
    FOR_EACH_KEY_OF (share, number) {
        const icekeys_key_info key = console_key_info(share->console, number);
        *place_at(&places, key.column, key.row) = number + 1;
    }
    json_object *grids = json_object_new_array();
    for (int row = 0; row < places.rows; row++)
        for (int column = 0; column < places.columns; column++)
            if (*place_at(&places, column, row))
                json_object_array_add(grids,
                                      take_grid(&places, rectangle_from(&places, column, row),
                                                json_object_array_length(grids) + 1));
    free(places.components);
    return grids;
}
