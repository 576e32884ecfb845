// The console holds an open panel and its icekeys_media. The commands and the front ends share it.
#ifndef IK_CONSOLE_CONSOLE_H
#define IK_CONSOLE_CONSOLE_H

#include "base/error.h"
#include "base/warnings.h"
#include "icekeys_media.h"

struct blocking_call;
struct front;

struct console {
    struct ik_error error; // The latest failure, from either library.
    icekeys *panel;        // NULL while none is open.
    icekeys_media *media;
    icekeys_info info;
    struct front *fronts;
    struct blocking_call *blocking_calls;

    bool is_virtual; // The boards are virtual, in simulated or real time.
    // The panel has been handed over to other programs, so this one may only look at the keys.
    bool is_shared;
    bool is_asleep;              // As the latest event has said.
    bool is_in_batch;            // Commits are held back until the batch ends.
    struct ik_warnings warnings; // Collected since they were last cleared.
    bool is_quiet;               // Warnings are not logged.
    bool is_service; // Warnings go to the client that made the request, and not to the log.
    struct ik_error clip_error; // The latest that was logged, and when.
    uint64_t clip_error_us;
    // console_close() has left the panel open, because a worker is still decoding. The process must
    // end with _exit(), which runs no clean-up under that worker.
    bool has_stuck_worker;
};

// Call once `panel` has been opened.
icekeys_status console_begin(struct console *console);
icekeys_status console_close(struct console *console);

// Returns the status of a libicekeys call, and copies the text of an error into the console.
icekeys_status console_check(struct console *console, icekeys_status status);
// Does the same for a libicekeys-media call, and also records its warnings. Outside a service
// and a batch, it logs them too.
icekeys_status console_check_media(struct console *console, int status);

// `staged` is the status of a call that staged something. Inside a batch, this does not commit.
icekeys_status console_commit_if_ok(struct console *console, icekeys_status staged);
void console_warn_of_lost_board(struct console *console);
icekeys_status console_wait_shown(struct console *console);
// The same, but it succeeds as long as some tile works. Closing the console reports the others.
icekeys_status console_wait_despite_lost_tiles(struct console *console);
// Sleeps until a time on the panel's clock, or until a signal arrives.
icekeys_status console_sleep_until(struct console *console, uint64_t time_us);

icekeys_status console_parse_color(struct console *console, const char *text, uint8_t rgb[3]);

icekeys_media_stats console_media_stats(const struct console *console);
icekeys_key_info console_key_info(struct console *console, int key);
icekeys_board_info console_board_info(struct console *console, int board);
bool console_is_lost_tile(struct console *console, int board);

// Names the clock, such as "simulated time". It is printed with measurements, so that nobody
// mistakes a simulated figure for one from real keys.
const char *console_clock_name(const struct console *console);

#endif
