// Serves one client of the pipe's protocol. It reads commands as lines, and writes replies and
// events as lines of JSON.
#ifndef IK_FRONTS_PIPE_CLIENT_H
#define IK_FRONTS_PIPE_CLIENT_H

#include "console/batch.h"
#include "console/blocking_call.h"
#include "fronts/common/connection.h"
#include "fronts/common/json_output.h"
#include "fronts/common/outbox.h"
#include "fronts/pipe/passed_files.h"
#include "fronts/pipe/saved_lines.h"

enum { LONGEST_LINE = 4 << 20 };
// The loop stages a batch in one go, so these bound the time for which a client can hold it up.
enum { MOST_SHARED_BATCH_LINES = 10000, MOST_SHARED_BATCH_KEYS = 300000 };

struct client;

// The callbacks that execute commands. Both put the text of a failure in the console's error.
struct commands {
    // Parses a line's words, which it may reorder, and end with NULL. `only_stages` tells whether
    // the command only stages, and so may be in a batch.
    icekeys_status (*parse)(void *context, int count, const char **words, bool *only_stages);
    // Carries out what was last parsed. A command that acts at once may return
    // ICEKEYS_ERROR_NOT_READY. Its line is then parsed and run again later.
    icekeys_status (*run)(void *context, struct client *client);
    void *context;
};

// The conditions that a line's reply is waiting for. No further line is read meanwhile.
struct reply_delay {
    bool is_on;
    uint64_t until_us;
    // First the client's commit must have been sent, since the board may have had no room for it.
    uint64_t until_sent;
    bool for_showing; // Then it must have been shown.
    uint64_t until_shown;
    bool for_clips;
    int *keys; // The keys whose clips must end.
    size_t key_count;
};

struct client {
    struct console *console;
    struct commands commands;
    // This is one of a service's clients. To be fair to the others, it may have only one commit in
    // flight.
    bool shares_panel;
    struct line_reader reader;
    struct outbox outbox;
    int64_t line_number;
    const char **words; // Those of the line that was last parsed.
    uint32_t number;    // Tells this client from all others.

    // The lines between "begin" and "commit", or else the one line that is being drawn.
    struct saved_lines lines;
    struct passed_files passed; // The files that those lines may name.
    bool is_in_batch;
    size_t chosen_keys;   // Summed over the lines that have run in this attempt at the batch.
    int64_t refused_line; // The number of the batch's first refused line, or 0.
    struct batch batch;   // Draws `lines`. No further line is read while it waits.
    bool repeats_line;    // The line in `lines` acts at once, and was not ready.
    // Belongs to the command of that line, which is not repeated until this has ended. May be NULL.
    struct blocking_call *blocking_call;
    uint64_t line_since_us; // When the current line was read, on the monotonic clock.

    struct reply_delay delay;
    json_object *reply; // Held back until the wait ends.
};

// Returns NULL if memory ran out.
struct client *client_new(struct console *console, struct commands commands, int in, int out);
// Makes the client one of a service's, whose descriptor is a socket.
void client_share_panel(struct client *client);
// Leaves `in` and `out` open.
void client_free(struct client *client);

// Carries out at most one line, or takes some lines into an open batch.
void client_serve(struct client *client, struct wait *wait);
// True while the current line waits for a worker or for a board.
bool client_is_working(const struct client *client);
// True once the client's input has ended, and every reply has been written.
bool client_has_ended(const struct client *client);

// Queues the object as a line, and releases it.
void client_send(struct client *client, json_object *line);

void client_send_event(struct client *client, const icekeys_event *event);
// If this client started the clip, the event also has the number of that line.
void client_send_clip_report(struct client *client, const struct clip_report *report);
bool client_has_started(const struct client *client, const struct clip_report *report);

// Commands call these to delay their reply. A `count` of 0 means all keys.
void client_delay_reply_until(struct client *client, uint64_t time_us);
icekeys_status client_delay_reply_for_clips(struct client *client, const int *keys, size_t count);
void client_delay_reply_until_shown(struct client *client);

#endif
