#include "lib/port/upload.h"

#include "base/util.h"
#include "lib/link/patch.h"
#include "lib/port/duplicates.h"

// Looking for duplicates pays only if a key's bytes are longer than the commands that share them.
enum { LEAST_WORTH_SHARING = 16, IMPOSSIBLE = 1 << 24 };

// The cheapest way to update one key from a given starting point. Its cost is in board clocks.
struct method {
    unsigned cost;
    bool is_patch; // Otherwise all its bytes are sent.
    struct ik_patch patch;
};

struct choices {
    const struct ik_shadow *shadow;
    struct ik_upload_costs costs;
    // Each key's method if its back buffer is left as it is, and if its front buffer is copied
    // first.
    struct method in_place[IK_MOST_KEYS], after_copy[IK_MOST_KEYS];
    // Sets of keys, as in the shadow: those that still need an update, and those that were copied.
    uint16_t unwritten[IK_MAX_ROWS], copied[IK_MAX_ROWS];
};

size_t ik_upload_size(const struct ik_shadow *shadow)
{
    const size_t choosing = 6, copy = choosing + 2, window = 4;
    size_t a_key = window + choosing + ik_encoded_size(shadow->length) + copy;
    return shadow->rows * (window + copy + shadow->data_lines * a_key);
}

static unsigned whole_cost(const struct choices *choices, unsigned key)
{
    const struct ik_shadow *shadow = choices->shadow;
    size_t size = ik_data_size(ik_shadow_staged(shadow, key), shadow->length);
    return (unsigned)size * choices->costs.link_byte + shadow->length * choices->costs.written_byte;
}

// Takes a patch against `buffers` if that is cheaper. It must be no longer than the key's bytes,
// because ik_upload_size() counts on that.
static void try_patch(const struct choices *choices, struct method *method, unsigned key,
                      const uint8_t *buffers)
{
    const struct ik_shadow *shadow = choices->shadow;
    ik_patch_compare(&method->patch, buffers + (size_t)key * shadow->length,
                     ik_shadow_staged(shadow, key), shadow->length);
    unsigned cost = method->patch.size * choices->costs.link_byte +
                    method->patch.bytes * choices->costs.patched_byte;
    method->is_patch = cost < method->cost && method->patch.size <= shadow->length;
    method->cost = method->is_patch ? cost : method->cost;
}

// A swap exchanges all buffers, so a key that keeps its bytes needs them in both.
static void estimate_costs(struct choices *choices, unsigned key)
{
    const struct ik_shadow *shadow = choices->shadow;
    struct method *in_place = &choices->in_place[key], *after_copy = &choices->after_copy[key];
    bool changed = ik_keys_have(shadow, shadow->changed, key),
         patches = choices->costs.patched_byte > 0;
    in_place->cost = changed ? whole_cost(choices, key) : IMPOSSIBLE;
    after_copy->cost = changed ? in_place->cost : 0;
    if (patches && ik_keys_have(shadow, shadow->back_known, key))
        try_patch(choices, in_place, key, shadow->back);
    if (patches && changed && ik_keys_have(shadow, shadow->stale, key) &&
        ik_keys_have(shadow, shadow->front_known, key))
        try_patch(choices, after_copy, key, shadow->front);
}

static unsigned copy_cost(const struct choices *choices)
{
    return choices->shadow->length * choices->costs.copied_byte;
}

// Collects the duplicates of `first` in `data_lines`. If writing them together costs no more than
// writing each, takes them out of `unwritten` and returns true.
static bool choose_duplicates(struct choices *choices, const uint8_t *next_duplicate,
                              unsigned first, uint16_t data_lines[IK_MAX_ROWS])
{
    const struct ik_shadow *shadow = choices->shadow;
    unsigned apart = 0, together = whole_cost(choices, first), key = first;
    unsigned further_row = IK_MIN(copy_cost(choices), together);
    do {
        apart += IK_MIN(choices->in_place[key].cost, choices->after_copy[key].cost);
        together += key != first && data_lines[key / shadow->data_lines] == 0 ? further_row : 0;
        ik_keys_add(shadow, data_lines, key);
    } while ((key = next_duplicate[key]) != 0);

    for (unsigned row = 0; row < shadow->rows && together <= apart; row++)
        choices->unwritten[row] &= (uint16_t)~data_lines[row];
    return together <= apart;
}

static void write_duplicate_keys(struct choices *choices, struct ik_encoder *encoder)
{
    const struct ik_shadow *shadow = choices->shadow;
    uint8_t next_duplicate[IK_MOST_KEYS] = {0};
    uint16_t seen[IK_MAX_ROWS] = {0};
    ik_find_duplicates(shadow, next_duplicate);
    for (unsigned first = 0; first < shadow->data_lines * shadow->rows; first++) {
        if (next_duplicate[first] == 0 || ik_keys_have(shadow, seen, first))
            continue;
        uint16_t data_lines[IK_MAX_ROWS] = {0};
        if (choose_duplicates(choices, next_duplicate, first, data_lines))
            ik_write_duplicates(shadow, encoder, ik_shadow_staged(shadow, first), data_lines);
        for (unsigned row = 0; row < shadow->rows; row++)
            seen[row] |= data_lines[row];
    }
}

// One COPY serves any number of a row's keys, so their savings are added up against its cost.
static void copy_if_it_pays(struct choices *choices, struct ik_encoder *encoder, unsigned row)
{
    const struct ik_shadow *shadow = choices->shadow;
    unsigned saving = 0, data_lines = 0;
    for (unsigned left = choices->unwritten[row]; left; left &= left - 1) {
        unsigned data_line = (unsigned)__builtin_ctz(left),
                 key = row * shadow->data_lines + data_line;
        if (choices->after_copy[key].cost < choices->in_place[key].cost) {
            saving += choices->in_place[key].cost - choices->after_copy[key].cost;
            data_lines |= 1U << data_line;
        }
    }
    if (saving <= copy_cost(choices))
        return;
    ik_encode_window(encoder, shadow->address, shadow->length);
    ik_encode_data_lines(encoder, row, data_lines);
    ik_stream_command(encoder->stream, IK_COMMAND_COPY, row);
    choices->copied[row] = (uint16_t)data_lines;
    choices->unwritten[row] &= (uint16_t)(shadow->changed[row] | ~data_lines);
}

static void patch_row(struct choices *choices, struct ik_encoder *encoder, unsigned row)
{
    const struct ik_shadow *shadow = choices->shadow;
    for (unsigned left = choices->unwritten[row]; left; left &= left - 1) {
        unsigned data_line = (unsigned)__builtin_ctz(left),
                 key = row * shadow->data_lines + data_line;
        const struct method *method = choices->copied[row] >> data_line & 1
                                          ? &choices->after_copy[key]
                                          : &choices->in_place[key];
        if (!method->is_patch)
            continue;
        ik_encode_patch(encoder, key, &method->patch, ik_shadow_staged(shadow, key),
                        shadow->length);
        choices->unwritten[row] &= (uint16_t) ~(1U << data_line);
    }
}

// Sends all the bytes of the row's remaining keys. Neighbours share a command.
static void write_row(const struct choices *choices, struct ik_encoder *encoder, unsigned row)
{
    const struct ik_shadow *shadow = choices->shadow;
    for (unsigned left = choices->unwritten[row]; left;) {
        unsigned data_line = (unsigned)__builtin_ctz(left),
                 count = (unsigned)__builtin_ctz(~(left >> data_line));
        unsigned key = row * shadow->data_lines + data_line;
        ik_encode_window(encoder, shadow->address, shadow->length);
        ik_encode_key(encoder, key);
        ik_encode_data(encoder, ik_shadow_staged(shadow, key), (size_t)count * shadow->length);
        left &= ~0U << (data_line + count);
    }
}

// Works row by row, so that the link can bring the next bytes while the board copies.
void ik_upload(struct ik_shadow *shadow, struct ik_encoder *encoder, struct ik_upload_costs costs)
{
    struct choices choices = {.shadow = shadow, .costs = costs};
    for (unsigned row = 0; row < shadow->rows; row++) {
        choices.unwritten[row] = shadow->changed[row] | shadow->stale[row];
        for (unsigned left = choices.unwritten[row]; left; left &= left - 1)
            estimate_costs(&choices, row * shadow->data_lines + (unsigned)__builtin_ctz(left));
    }
    if (shadow->length >= LEAST_WORTH_SHARING)
        write_duplicate_keys(&choices, encoder);
    for (unsigned row = 0; row < shadow->rows; row++) {
        copy_if_it_pays(&choices, encoder, row);
        patch_row(&choices, encoder, row);
        write_row(&choices, encoder, row);
    }
    ik_shadow_swap(shadow);
}
