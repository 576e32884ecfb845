// The C interface to the Verilog that Verilator compiles. Each board's wrapper in sim/verilog says
// which pin is which bit.
//
// A wrapper must drive each of its outputs with one assignment. When a vector has a driver for each
// slice, and one of them is a tristate pad, Verilator 5.032 does not mask the driver of the top
// slice. That driver's unused bits start at random, and so some of the other pins are stuck at 1.
#ifndef SIM_GATEWARE_H
#define SIM_GATEWARE_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

struct gateware {
    bool core_clock, link_clock;
    uint32_t link_in, link_out;
    uint64_t panel_in, panel_out;

    // Brings the outputs up to date with the inputs.
    void (*evaluate)(struct gateware *gateware);
    void (*destroy)(struct gateware *gateware);
};

// Registers and memories without an initial value start at random, from this seed.
struct gateware *gateware_icebreaker(int seed);
struct gateware *gateware_icebreaker_wall(int seed);
struct gateware *gateware_hx8k(int seed);
struct gateware *gateware_head(int seed);
struct gateware *gateware_tile(int seed);

#ifdef __cplusplus
}
#endif

#endif
