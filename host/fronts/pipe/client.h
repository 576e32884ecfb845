// One peer of the pipe's protocol: commands as lines in, replies and key events as JSON lines out.
#ifndef IK_FRONTS_PIPE_CLIENT_H
#define IK_FRONTS_PIPE_CLIENT_H

#include "fronts/common/connection.h"
#include "fronts/common/json_output.h"
#include "fronts/common/outbox.h"

enum { LONGEST_LINE = 4 << 20, LARGEST_BATCH = 16 << 20 };

struct client;

// In both, the text of a failure goes to the console's error.
struct commands {
    // Reads a line's words, and says whether the command only stages, and so can be in a batch.
    icekeys_status (*parse)(void *context, int count, char *const *words, bool *only_stages);
    // Carries out what was last parsed.
    icekeys_status (*run)(void *context, struct client *client);
    void *context;
};

// The lines from begin up to commit. Each has its number in front and a zero after it.
struct batch {
    bool is_open;
    char *bytes;
    size_t length, room;
    int64_t refused_line; // The first that was, or 0.
};

// What a line's reply waits for, while no further line is read.
struct pause {
    bool is_on;
    uint64_t until_us, until_shown;
    bool for_clips;
    int *keys; // Of those clips.
    size_t key_count;
};

struct client {
    struct console *console;
    struct commands commands;
    bool shares_panel; // Others wait for their turn, so it may have one commit in flight.
    struct line_reader reader;
    struct outbox outbox;
    int64_t line_number;
    struct batch batch;
    struct pause pause;
    json_object *reply; // While it is paused.
};

// NULL if memory ran out. Freeing closes no descriptor.
struct client *client_new(struct console *console, struct commands commands, int in, int out);
void client_free(struct client *client);

// Carries out at most one line.
void client_serve(struct client *client, struct wait *wait);
// True once its input has ended, and all is answered.
bool client_has_ended(const struct client *client);

// Releases the object.
void client_send(struct client *client, json_object *line);

void client_send_event(struct client *client, const icekeys_event *event);
void client_send_clip_error(struct client *client, const char *cause);

// For commands. The second takes a count of 0 for all keys.
void client_pause_until(struct client *client, uint64_t time_us);
icekeys_status client_pause_for_clips(struct client *client, const int *keys, size_t count);
void client_pause_until_shown(struct client *client);

#endif
