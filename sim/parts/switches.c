#include "sim/parts/switches.h"

#include <stdlib.h>
#include <string.h>

// These are roughly the 74HC165's figures for 2 V, so they leave a margin at 3.3 V.
static const sim_time SHORTEST_PULSE = NS(100), LOAD_TO_CLOCK = NS(125), OUTPUT_DELAY = NS(190);

// A press is remembered for this long after its end, which is longer than the longest debounce
// time.
static const sim_time SETTLING_TIME = MS(600);

void switches_init(struct switches *switches, struct violations *log)
{
    *switches = (struct switches){.log = log, .load_n = true, .output = true, .next_step = NEVER};
    switches->load_changed = switches->clock_changed = LONG_AGO;
}

void switches_release(struct switches *switches)
{
    free(switches->presses);
}

bool switches_press(struct switches *switches, struct press press)
{
    struct press *presses =
        reallocarray(switches->presses, switches->press_count + 1, sizeof press);
    if (!presses)
        return false;
    for (size_t i = 0; i < switches->press_count && switches->shortest_state > 0; i++) {
        sim_time free_at = presses[i].end + switches->shortest_state;
        if (presses[i].input == press.input && free_at > press.start && free_at < press.end)
            press.start = free_at;
    }
    // A press of under 1 ms stands for a glitch, and does not bounce.
    sim_time length = press.end - press.start;
    press.bounce = length < MS(1) ? 0 : earlier(press.bounce, length);
    press.number = switches->presses_ever++;
    presses[switches->press_count++] = press;
    switches->presses = presses;
    return true;
}

void switches_end_presses(struct switches *switches, unsigned input, sim_time now)
{
    for (size_t i = 0; i < switches->press_count; i++) {
        struct press *press = &switches->presses[i];
        sim_time settled = press->start + (switches->shortest_state > 0 ? switches->shortest_state
                                                                        : press->bounce);
        if (press->input == input)
            press->end = earlier(press->end, now > settled ? now : settled);
    }
}

bool switches_at_rest(struct switches *switches, sim_time now)
{
    size_t kept = 0;
    for (size_t i = 0; i < switches->press_count; i++)
        if (switches->presses[i].end > now - SETTLING_TIME)
            switches->presses[kept++] = switches->presses[i];
    switches->press_count = kept;
    return kept == 0;
}

sim_time switches_next_move(const struct switches *switches, sim_time now)
{
    sim_time next = NEVER;
    for (size_t i = 0; i < switches->press_count; i++) {
        const struct press *press = &switches->presses[i];
        if (now <= press->start + press->bounce)
            next = earlier(next, press->start);
        else if (now <= press->end + press->bounce)
            next = earlier(next, press->end);
    }
    return next > now ? next : now;
}

// While a contact bounces, it alternates between its new position, for 60 to 600 us, and its old
// one, for 20 to 400 us. The press's number seeds those times. Its start would be a poor seed,
// because it may come from the real clock and so differ between runs.
static bool has_bounced_back(const struct press *press, sim_time moved, sim_time now)
{
    if (now - moved >= press->bounce)
        return false;
    uint64_t random = 2 * (uint64_t)press->number + (moved == press->start) + 1;
    bool back = true;
    for (sim_time turn = moved; turn <= now;) {
        back = !back;
        random = (random ^ random >> 29) * 0x9E3779B97F4A7C15U + 1;
        turn += back ? US(20 + (random >> 40) % 380) : US(60 + (random >> 40) % 540);
    }
    return back;
}

void switches_load(struct switches *switches, sim_time now)
{
    memset(switches->closed, 0, sizeof switches->closed);
    for (size_t i = 0; i < switches->press_count; i++) {
        const struct press *press = &switches->presses[i];
        if (now >= press->end)
            switches->closed[press->input] |= has_bounced_back(press, press->end, now);
        else if (now >= press->start)
            switches->closed[press->input] |= !has_bounced_back(press, press->start, now);
    }
    switches->shifted = 0;
}

static void require(struct switches *switches, sim_time now, const char *what, sim_time since,
                    sim_time least)
{
    require_time(switches->log, now, "74HC165", what, now - since, least);
}

void switches_drive(struct switches *switches, sim_time now, bool load_n, bool clock)
{
    // The levels at power-up do not count as edges.
    if (now == 0) {
        switches->load_n = load_n;
        switches->clock = clock;
    }
    if (load_n != switches->load_n) {
        require(switches, now, "the load pulse", switches->load_changed, SHORTEST_PULSE);
        switches->load_n = load_n;
        switches->load_changed = now;
        // The registers follow their inputs during the load pulse, so only its end matters.
        if (load_n) {
            switches_load(switches, now);
            switches->next_step = now + NS(1);
        }
    }
    if (clock == switches->clock)
        return;

    require(switches, now, "a clock phase", switches->clock_changed, SHORTEST_PULSE);
    switches->clock = clock;
    switches->clock_changed = now;
    if (clock && load_n) {
        require(switches, now, "the time from load to clock", switches->load_changed,
                LOAD_TO_CLOCK);
        switches->shifted++;
        switches->next_step = now + OUTPUT_DELAY;
    }
}

// The last chip's serial input is tied high.
void switches_step(struct switches *switches)
{
    switches->output = switches->shifted >= SWITCHES_MAX || !switches->closed[switches->shifted];
    if (switches->fault != CHAIN_WORKS)
        switches->output = switches->fault == CHAIN_STUCK_HIGH;
    switches->next_step = NEVER;
}
