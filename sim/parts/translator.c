#include "sim/parts/translator.h"

// The time that the FPGA's or the translator's outputs need to switch off, before the other's may
// switch on.
static const sim_time TURNAROUND = NS(30);

void translator_turn(struct translator *translator, struct violations *log, sim_time now,
                     bool pads_off, bool reversed)
{
    if (pads_off == translator->pads_off && reversed == translator->reversed)
        return;
    bool both_changed = pads_off != translator->pads_off && reversed != translator->reversed;
    bool too_soon = now > 0 && (both_changed || now - translator->changed < TURNAROUND);
    if ((reversed && !pads_off) || too_soon)
        violation(log, now, "SN74LVC8T245", "the FPGA and the translator both drive the lines");
    *translator = (struct translator){pads_off, reversed, now};
}
