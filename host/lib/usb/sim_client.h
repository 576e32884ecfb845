// Starts icekeys-sim, or connects to a running one, and exchanges messages with it.
//
// The process of a live board can be stopped at any time, so a wait for it ends after
// ICEKEYS_SILENCE_MS. The connection survives that: the board answers in order, so the answers that
// come too late are counted off and dropped. A board in simulated time may take as long as it
// needs.
#ifndef IK_USB_SIM_CLIENT_H
#define IK_USB_SIM_CLIENT_H

#include "base/error.h"
#include "lib/usb/sim_messages.h"

#include <sys/types.h>

struct ik_sim_client {
    int socket;
    pid_t process; // 0 if we did not start it.
    uint64_t now_ns;
    struct ik_sim_description description;
    char violation[256]; // The first rule that a model found broken, or empty.

    bool has_time_limit;
    bool is_silent;     // A wait has run out. Until the board is heard again, calls fail at once.
    bool has_gone;      // The connection has ended.
    uint64_t heard_us;  // ik_monotonic_us() at the board's latest message.
    unsigned unawaited; // Requests whose answers are still to come, with nobody waiting for them.
    // One of those was refused, or the board was unplugged. Whoever reads this also clears it.
    bool was_refused;

    // Is called for each USB transfer that ends.
    void (*transfer_ended)(void *context, const struct ik_sim_header *header,
                           const uint8_t *payload);
    void *context;

    size_t answer_length;
    uint8_t answer[IK_SIM_MAX_PAYLOAD + 1];
};

// `arguments` follow the program's name, and end with NULL. Close the client even on failure.
icekeys_status ik_sim_start(struct ik_sim_client *client, const char *const *arguments,
                            struct ik_error *error);
icekeys_status ik_sim_connect(struct ik_sim_client *client, const char *path,
                              struct ik_error *error);
void ik_sim_close(struct ik_sim_client *client);

// Where this user's shared virtual board listens.
void ik_sim_shared_path(char *path, size_t size);
// Where another board of the same live panel listens. Board 0 is at `first` itself.
void ik_sim_sibling_path(char *sibling, size_t size, const char *first, unsigned board);
// True if a board of this user listens there.
bool ik_sim_answers(const char *path);

// From now on, no call waits longer than ICEKEYS_SILENCE_MS for the board. Starting or connecting
// to a live board does this by itself.
void ik_sim_limit_waits(struct ik_sim_client *client);

// Sends a message that has no answer.
icekeys_status ik_sim_tell(struct ik_sim_client *client, enum ik_sim_type type, uint64_t value,
                           const void *payload, size_t length, struct ik_error *error);

// Sends a request and waits for its answer. A refusal becomes the error `if_refused`.
icekeys_status ik_sim_ask(struct ik_sim_client *client, enum ik_sim_type type, uint64_t value,
                          icekeys_status if_refused, struct ik_error *error);
// Sends a request whose answer nobody waits for.
icekeys_status ik_sim_post(struct ik_sim_client *client, enum ik_sim_type type, uint64_t value,
                           struct ik_error *error);
// Handles the messages that have arrived, without waiting for more. No answer may be awaited.
icekeys_status ik_sim_catch_up(struct ik_sim_client *client, struct ik_error *error);
// Fails if the board has gone, or is still silent.
icekeys_status ik_sim_check(struct ik_sim_client *client, struct ik_error *error);
// Waits for the answer to a request that has been sent already.
icekeys_status ik_sim_await_answer(struct ik_sim_client *client, icekeys_status if_refused,
                                   struct ik_error *error);

#endif
