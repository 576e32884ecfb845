// Writes the keys' terminals as a VCD file.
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

// False if the file cannot be written. trace_flush() then says why.
bool trace_open(struct trace *trace, const char *path);
// Names a wire "keyN_TERMINAL". A wire can have many names.
void trace_name(struct trace *trace, unsigned wire, unsigned key, const char *terminal);
void trace_end_names(struct trace *trace);
void trace_change(struct trace *trace, sim_time now, unsigned wire, bool level);
// False, with errno set, if any of it could not be written.
bool trace_flush(struct trace *trace, sim_time now);
void trace_close(struct trace *trace);

#endif
