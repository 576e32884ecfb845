// Starts icekeys-sim, or connects to a running one, and exchanges messages with it.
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

    // Is called for each USB transfer that ends during a request.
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

// Sends a message that has no answer.
icekeys_status ik_sim_tell(struct ik_sim_client *client, enum ik_sim_type type, uint64_t value,
                           const void *payload, size_t length, struct ik_error *error);

// Sends a request and waits for its answer. A refusal becomes the error `if_refused`.
icekeys_status ik_sim_ask(struct ik_sim_client *client, enum ik_sim_type type, uint64_t value,
                          icekeys_status if_refused, struct ik_error *error);
// Waits for the answer to a request that has been sent already.
icekeys_status ik_sim_await_answer(struct ik_sim_client *client, icekeys_status if_refused,
                                   struct ik_error *error);

#endif
