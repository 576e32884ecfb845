#include "lib/port/upload.h"

#include "base/util.h"
#include "lib/link/patch.h"
#include "lib/port/duplicates.h"

// Sharing pays only for something longer than the commands that it takes.
enum { LEAST_WORTH_SHARING = 16, IMPOSSIBLE = 1 << 24 };

struct way {
    unsigned cost;
    bool is_patch; // Or else whole bytes.
    struct ik_patch patch;
};

struct plan {
    const struct ik_shadow *shadow;
    struct ik_upload_costs costs;
    // For a key whose back buffer is as it was, and for one that has been copied.
    struct way in_place[IK_MOST_KEYS], after_copy[IK_MOST_KEYS];
    uint16_t unwritten[IK_MAX_ROWS], copied[IK_MAX_ROWS];
};

size_t ik_upload_size(const struct ik_shadow *shadow)
{
    const size_t choosing = 6, copy = choosing + 2, window = 4;
    size_t a_key = window + choosing + ik_encoded_size(shadow->length) + copy;
    return shadow->rows * (window + copy + shadow->data_lines * a_key);
}

static unsigned whole_cost(const struct plan *plan, unsigned key)
{
    const struct ik_shadow *shadow = plan->shadow;
    size_t size = ik_data_size(ik_shadow_staged(shadow, key), shadow->length);
    return (unsigned)size * plan->costs.link_byte + shadow->length * plan->costs.written_byte;
}

// A patch is never longer than the whole bytes can be.
static void try_patch(const struct plan *plan, struct way *way, unsigned key,
                      const uint8_t *buffers)
{
    const struct ik_shadow *shadow = plan->shadow;
    ik_patch_compare(&way->patch, buffers + (size_t)key * shadow->length,
                     ik_shadow_staged(shadow, key), shadow->length);
    unsigned cost =
        way->patch.size * plan->costs.link_byte + way->patch.bytes * plan->costs.patched_byte;
    way->is_patch = cost < way->cost && way->patch.size <= shadow->length;
    way->cost = way->is_patch ? cost : way->cost;
}

// A swap exchanges all buffers, so a key that keeps its bytes needs them in both.
static void weigh(struct plan *plan, unsigned key)
{
    const struct ik_shadow *shadow = plan->shadow;
    struct way *in_place = &plan->in_place[key], *after_copy = &plan->after_copy[key];
    bool changed = ik_keys_have(shadow, shadow->changed, key),
         patches = plan->costs.patched_byte > 0;
    in_place->cost = changed ? whole_cost(plan, key) : IMPOSSIBLE;
    after_copy->cost = changed ? in_place->cost : 0;
    if (patches && ik_keys_have(shadow, shadow->back_known, key))
        try_patch(plan, in_place, key, shadow->back);
    if (patches && changed && ik_keys_have(shadow, shadow->stale, key) &&
        ik_keys_have(shadow, shadow->front_known, key))
        try_patch(plan, after_copy, key, shadow->front);
}

static unsigned copy_cost(const struct plan *plan)
{
    return plan->shadow->length * plan->costs.copied_byte;
}

// Takes the keys out of `unwritten` if it is cheaper to write them together.
static bool choose_duplicates(struct plan *plan, const uint8_t *next_duplicate, unsigned first,
                              uint16_t data_lines[IK_MAX_ROWS])
{
    const struct ik_shadow *shadow = plan->shadow;
    unsigned apart = 0, together = whole_cost(plan, first), key = first;
    unsigned further_row = IK_MIN(copy_cost(plan), together);
    do {
        apart += IK_MIN(plan->in_place[key].cost, plan->after_copy[key].cost);
        together += key != first && data_lines[key / shadow->data_lines] == 0 ? further_row : 0;
        ik_keys_add(shadow, data_lines, key);
    } while ((key = next_duplicate[key]) != 0);

    for (unsigned row = 0; row < shadow->rows && together <= apart; row++)
        plan->unwritten[row] &= (uint16_t)~data_lines[row];
    return together <= apart;
}

static void write_duplicate_keys(struct plan *plan, struct ik_encoder *encoder)
{
    const struct ik_shadow *shadow = plan->shadow;
    uint8_t next_duplicate[IK_MOST_KEYS] = {0};
    uint16_t seen[IK_MAX_ROWS] = {0};
    ik_find_duplicates(shadow, next_duplicate);
    for (unsigned first = 0; first < shadow->data_lines * shadow->rows; first++) {
        if (next_duplicate[first] == 0 || ik_keys_have(shadow, seen, first))
            continue;
        uint16_t data_lines[IK_MAX_ROWS] = {0};
        if (choose_duplicates(plan, next_duplicate, first, data_lines))
            ik_write_duplicates(shadow, encoder, ik_shadow_staged(shadow, first), data_lines);
        for (unsigned row = 0; row < shadow->rows; row++)
            seen[row] |= data_lines[row];
    }
}

// One copy serves any keys of a row, so they decide together.
static void copy_if_it_pays(struct plan *plan, struct ik_encoder *encoder, unsigned row)
{
    const struct ik_shadow *shadow = plan->shadow;
    unsigned saving = 0, data_lines = 0;
    for (unsigned left = plan->unwritten[row]; left; left &= left - 1) {
        unsigned data_line = (unsigned)__builtin_ctz(left),
                 key = row * shadow->data_lines + data_line;
        if (plan->after_copy[key].cost < plan->in_place[key].cost) {
            saving += plan->in_place[key].cost - plan->after_copy[key].cost;
            data_lines |= 1U << data_line;
        }
    }
    if (saving <= copy_cost(plan))
        return;
    ik_encode_window(encoder, shadow->address, shadow->length);
    ik_encode_data_lines(encoder, row, data_lines);
    ik_stream_command(encoder->stream, IK_COMMAND_COPY, row);
    plan->copied[row] = (uint16_t)data_lines;
    plan->unwritten[row] &= (uint16_t)(shadow->changed[row] | ~data_lines);
}

static void patch_row(struct plan *plan, struct ik_encoder *encoder, unsigned row)
{
    const struct ik_shadow *shadow = plan->shadow;
    for (unsigned left = plan->unwritten[row]; left; left &= left - 1) {
        unsigned data_line = (unsigned)__builtin_ctz(left),
                 key = row * shadow->data_lines + data_line;
        const struct way *way =
            plan->copied[row] >> data_line & 1 ? &plan->after_copy[key] : &plan->in_place[key];
        if (!way->is_patch)
            continue;
        ik_encode_patch(encoder, key, &way->patch, ik_shadow_staged(shadow, key), shadow->length);
        plan->unwritten[row] &= (uint16_t) ~(1U << data_line);
    }
}

// Neighbours in the row share a command.
static void write_row(const struct plan *plan, struct ik_encoder *encoder, unsigned row)
{
    const struct ik_shadow *shadow = plan->shadow;
    for (unsigned left = plan->unwritten[row]; left;) {
        unsigned data_line = (unsigned)__builtin_ctz(left),
                 count = (unsigned)__builtin_ctz(~(left >> data_line));
        unsigned key = row * shadow->data_lines + data_line;
        ik_encode_window(encoder, shadow->address, shadow->length);
        ik_encode_key(encoder, key);
        ik_encode_data(encoder, ik_shadow_staged(shadow, key), (size_t)count * shadow->length);
        left &= ~0U << (data_line + count);
    }
}

// Row by row, so that the link brings the next bytes while the board copies.
void ik_upload(struct ik_shadow *shadow, struct ik_encoder *encoder, struct ik_upload_costs costs)
{
    struct plan plan = {.shadow = shadow, .costs = costs};
    for (unsigned row = 0; row < shadow->rows; row++) {
        plan.unwritten[row] = shadow->changed[row] | shadow->stale[row];
        for (unsigned left = plan.unwritten[row]; left; left &= left - 1)
            weigh(&plan, row * shadow->data_lines + (unsigned)__builtin_ctz(left));
    }
    if (shadow->length >= LEAST_WORTH_SHARING)
        write_duplicate_keys(&plan, encoder);
    for (unsigned row = 0; row < shadow->rows; row++) {
        copy_if_it_pays(&plan, encoder, row);
        patch_row(&plan, encoder, row);
        write_row(&plan, encoder, row);
    }
    ik_shadow_swap(shadow);
}
