#include "sim/base/trace.h"

#include <errno.h>

bool trace_open(struct trace *trace, const char *path)
{
    *trace = (struct trace){.file = fopen(path, "we"), .path = path, .written_ns = -1};
    if (trace->file)
        fputs("$timescale 1ns $end\n$scope module panel $end\n", trace->file);
    else
        trace->open_error = errno;
    return trace->file != NULL;
}

// An identifier has only letters, because some VCD readers take '#' or '$' for the start of a
// command.
static void write_identifier(FILE *file, unsigned wire)
{
    fputc('a' + (int)(wire / 26), file);
    fputc('a' + (int)(wire % 26), file);
}

void trace_name(struct trace *trace, unsigned wire, unsigned key, const char *terminal)
{
    fputs("$var wire 1 ", trace->file);
    write_identifier(trace->file, wire);
    fprintf(trace->file, " key%u_%s $end\n", key, terminal);
}

void trace_end_names(struct trace *trace)
{
    fputs("$upscope $end\n$enddefinitions $end\n", trace->file);
}

static void write_time(struct trace *trace, sim_time now)
{
    sim_time ns = (now + NS(1) / 2) / NS(1);
    if (ns != trace->written_ns)
        fprintf(trace->file, "#%lld\n", (long long)ns);
    trace->written_ns = ns;
}

void trace_change(struct trace *trace, sim_time now, unsigned wire, bool level)
{
    write_time(trace, now);
    fputc(level ? '1' : '0', trace->file);
    write_identifier(trace->file, wire);
    fputc('\n', trace->file);
}

bool trace_flush(struct trace *trace, sim_time now)
{
    errno = trace->open_error;
    if (!trace->file)
        return errno == 0;
    write_time(trace, now);
    return fflush(trace->file) == 0 && !ferror(trace->file);
}

void trace_close(struct trace *trace)
{
    if (trace->file)
        fclose(trace->file);
    trace->file = NULL;
}
