// An open panel with its media, as the command and the fronts share it.
#ifndef IK_CONSOLE_CONSOLE_H
#define IK_CONSOLE_CONSOLE_H

#include "base/error.h"
#include "base/warnings.h"
#include "icekeys_media.h"

struct front;

struct console {
    struct ik_error error; // Of the latest failure, whichever library it came from.
    icekeys *panel;        // NULL while none is open.
    icekeys_media *media;
    icekeys_info info;
    struct front *fronts;

    bool is_virtual;             // In simulated time or not.
    bool is_shared;              // The panel has been handed over, and can only be looked at.
    bool is_in_batch;            // Commits wait for the change's end.
    struct ik_warnings warnings; // Since they were last cleared.
    bool is_service;             // Warnings are for whoever asked, and not for the log.
};

// Call once `panel` has been opened.
icekeys_status console_begin(struct console *console);
icekeys_status console_close(struct console *console);

// Passes on the status of a library call, with its text.
icekeys_status console_check(struct console *console, icekeys_status status);
// The same for libicekeys-media, and logs its warning.
icekeys_status console_check_media(struct console *console, int status);

// All that is staged between these two is one commit if `staged` is ICEKEYS_OK, and else is
// taken back.
icekeys_status console_begin_batch(struct console *console);
icekeys_status console_end_batch(struct console *console, icekeys_status staged);

// Takes the status of a call that stages something.
icekeys_status console_commit_if_ok(struct console *console, icekeys_status staged);
icekeys_status console_wait_shown(struct console *console);
// Sleeps on the panel's clock, but not past a signal.
icekeys_status console_sleep_until(struct console *console, uint64_t time_us);

icekeys_status console_parse_color(struct console *console, const char *text, uint8_t rgb[3]);

icekeys_key_info console_key_info(struct console *console, int key);
icekeys_board_info console_board_info(struct console *console, int board);

// Such as "simulated time". It labels a figure, so that none passes for one of real keys.
const char *console_clock_name(const struct console *console);

#endif
