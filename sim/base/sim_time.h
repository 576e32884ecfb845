// Simulated time, in twelfths of a nanosecond: the unit in which half periods of
// 48, 60 and 30 MHz are all whole numbers.
#ifndef SIM_TIME_H
#define SIM_TIME_H

#include <stdint.h>

typedef int64_t sim_time;

#define NS(count) ((sim_time)(count)*12)
#define US(count) (NS(count) * 1000)
#define MS(count) (US(count) * 1000)
#define PERIOD_OF_HZ(hz) (MS(1000) / (hz))

#define NEVER INT64_MAX
// The time of an event that has never happened. It is early enough to meet any minimum interval.
#define LONG_AGO (-MS(1000000))

static inline double in_ns(sim_time time)
{
    return (double)time / (double)NS(1);
}

static inline sim_time earlier(sim_time a, sim_time b)
{
    return a < b ? a : b;
}

#endif
