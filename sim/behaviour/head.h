// The behavioural model of a head: it opens envelopes for the models of its tiles, and marks their
// reports. Its ribbons take no time, so it ignores barriers, and it loads a tile at once.
#ifndef SIM_BEHAVIOUR_HEAD_H
#define SIM_BEHAVIOUR_HEAD_H

#include "sim/behaviour/model.h"

struct model_head {
    struct model *tiles[IK_RIBBONS]; // NULL where there is none.
    // A bit for each ribbon: its tile seems to run, and its tile really answers.
    unsigned running, answering;
    bool is_instant; // As in struct model_build.

    uint8_t envelope[IK_MAX_ENVELOPE + 7];
    size_t envelope_length;
    uint8_t token, rejected;
    bool identity_is_due, status_is_due;
    unsigned next_turn; // The ribbon whose reports go first next time.
};

// These four do what the calls of the same name in model.h do.
void model_head_take_bytes(struct model_head *head, const uint8_t *bytes, size_t count,
                           sim_time now);
void model_head_run_commands(struct model_head *head, sim_time now);
size_t model_head_give_bytes(struct model_head *head, uint8_t *bytes, size_t room, sim_time now);
sim_time model_head_next_step(const struct model_head *head, sim_time now);

#endif
