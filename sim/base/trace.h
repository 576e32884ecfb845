// Writes the levels at the keys' terminals to a VCD file, which a waveform viewer can show.
#ifndef SIM_TRACE_H
#define SIM_TRACE_H

#include "sim/base/sim_time.h"

#include <stdbool.h>
#include <stdio.h>

struct trace {
    FILE *file; // NULL when nothing is traced.
    const char *path;
    int open_error;
    sim_time written_ns;
};

// Returns false if the file cannot be written. trace_flush() reports the cause later.
bool trace_open(struct trace *trace, const char *path);
// Gives a wire the name "keyN_TERMINAL". A wire that several keys share has a name for each.
void trace_name(struct trace *trace, unsigned wire, unsigned key, const char *terminal);
void trace_end_names(struct trace *trace);
void trace_change(struct trace *trace, sim_time now, unsigned wire, bool level);
// Returns false, with errno set, if any part of the trace could not be written.
bool trace_flush(struct trace *trace, sim_time now);
void trace_close(struct trace *trace);

#endif
