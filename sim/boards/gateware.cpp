// Wraps each board's Verilator class in a struct gateware.
#include "sim/boards/gateware.h"

#include "Vvirtual_head.h"
#include "Vvirtual_hx8k.h"
#include "Vvirtual_icebreaker.h"
#include "Vvirtual_icebreaker_wall.h"
#include "Vvirtual_tile.h"

#include <verilated.h>

namespace
{

constexpr int RANDOM_RESET = 2;

struct seeded_context : VerilatedContext {
    explicit seeded_context(int seed)
    {
        randReset(RANDOM_RESET);
        randSeed(seed);
    }
};

template <class Model> struct verilated final : gateware {
    seeded_context context;
    Model model{&context};

    explicit verilated(int seed) : gateware{}, context(seed)
    {
        destroy = [](gateware *self) { delete static_cast<verilated *>(self); };
        evaluate = [](gateware *self) {
            Model &top = static_cast<verilated *>(self)->model;
            top.core_clock = self->core_clock;
            top.link_clock = self->link_clock;
            top.link_in = self->link_in;
            top.panel_in = self->panel_in;
            top.eval_step();
            self->link_out = top.link_out;
            self->panel_out = top.panel_out;
        };
    }
};

} // namespace

gateware *gateware_icebreaker(int seed)
{
    return new verilated<Vvirtual_icebreaker>(seed);
}

gateware *gateware_icebreaker_wall(int seed)
{
    return new verilated<Vvirtual_icebreaker_wall>(seed);
}

gateware *gateware_hx8k(int seed)
{
    return new verilated<Vvirtual_hx8k>(seed);
}

gateware *gateware_head(int seed)
{
    return new verilated<Vvirtual_head>(seed);
}

gateware *gateware_tile(int seed)
{
    return new verilated<Vvirtual_tile>(seed);
}
