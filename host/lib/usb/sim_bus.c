#include "lib/usb/sim_bus.h"

#include "base/util.h"

static uint32_t total_up_to(const uint32_t *wanted_ns, size_t count, uint32_t most_ns)
{
    uint32_t total_ns = 0;
    for (size_t i = 0; i < count; i++)
        total_ns += IK_MIN(wanted_ns[i], most_ns);
    return total_ns;
}

// Returns the most that one board may have, so that all together fit in a microframe.
static uint32_t fair_limit(const uint32_t *wanted_ns, size_t count)
{
    uint32_t fits = 0, too_much = IK_SIM_MICROFRAME_NS + 1;
    while (too_much - fits > 1) {
        uint32_t middle = (fits + too_much) / 2;
        if (total_up_to(wanted_ns, count, middle) <= IK_SIM_MICROFRAME_NS)
            fits = middle;
        else
            too_much = middle;
    }
    return fits;
}

// The boards only estimate what they want, so the spare time is handed out too.
void ik_sim_divide_bus(const uint32_t *wanted_ns, struct ik_sim_bus_share *shares, size_t count)
{
    uint32_t limit_ns = fair_limit(wanted_ns, count);
    uint32_t spare_ns = IK_SIM_MICROFRAME_NS - total_up_to(wanted_ns, count, limit_ns);
    for (size_t i = 0; i < count; i++) {
        uint32_t own_ns = IK_MIN(wanted_ns[i], limit_ns);
        shares[i] = (struct ik_sim_bus_share){
            .granted_ns = own_ns + spare_ns / (uint32_t)count,
            .unused_by_others_ns =
                IK_MAX(own_ns + spare_ns, IK_SIM_MICROFRAME_NS / (uint32_t)count),
        };
    }
}
