// The behavioural model's debouncer. A contact's change is reported once two scans in a row have
// seen it, and the contact is then ignored for the debounce time.
#include "sim/behaviour/model.h"

// After this many scans of a session, every key that was already held has been reported.
enum { SCANS_TO_KNOW = 3 };

// Returns true if the contact needs further scans, because it is changing or being ignored.
static bool scan_contact(struct model *model, unsigned input, sim_time now)
{
    struct model_contact *contact = &model->session.contacts[input];
    bool differs = model->switches->closed[input] != contact->down;
    if (contact->lockout_left > 0) {
        contact->lockout_left--;
    } else if (differs && contact->saw_change && model_has_record_room(model)) {
        const uint32_t time_mask = (1U << IK_SWITCH_TIME_BITS) - 1;
        *contact = (struct model_contact){!contact->down, false, model->session.lockout + 1};
        model_add_record(model, 1U << 31 | (uint32_t)contact->down << 30 |
                                    input << IK_SWITCH_TIME_BITS |
                                    ((uint32_t)(now / US(1)) & time_mask));
    } else {
        contact->saw_change = differs;
    }
    return contact->lockout_left > 0 || (differs && model_has_record_room(model));
}

sim_time model_next_useful_scan(const struct model *model)
{
    const struct model_session *session = &model->session;
    if (!session->greeted)
        return NEVER;
    if (session->scans < SCANS_TO_KNOW || session->is_debouncing)
        return session->next_scan;
    // A contact may have moved at any time since the last scan.
    sim_time move = switches_next_move(model->switches, session->next_scan - US(IK_SCAN_US));
    return move > session->next_scan ? move : session->next_scan;
}

static void scan(struct model *model)
{
    struct model_session *session = &model->session;
    switches_at_rest(model->switches, session->next_scan);
    switches_load(model->switches, session->next_scan);
    session->is_debouncing = false;
    for (unsigned input = 0; input < SWITCHES_MAX; input++)
        session->is_debouncing |= scan_contact(model, input, session->next_scan);
    if (session->scans < SCANS_TO_KNOW && ++session->scans == SCANS_TO_KNOW)
        model_add_record(model, (uint32_t)IK_RECORD_SWITCHES_KNOWN << 28);
}

// Scans that can find nothing are left out, so that catching up takes no longer after a long time.
void model_scan_contacts(struct model *model, sim_time now)
{
    struct model_session *session = &model->session;
    const sim_time period = US(IK_SCAN_US);
    for (; session->greeted && session->next_scan <= now; session->next_scan += period) {
        sim_time idle = earlier(model_next_useful_scan(model), now) - session->next_scan;
        session->next_scan += idle / period * period;
        scan(model);
    }
}
