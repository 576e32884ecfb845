// Reads the command line of icekeys-sim, and builds a board that is ready to be powered up.
#ifndef SIM_RUN_ARGUMENTS_H
#define SIM_RUN_ARGUMENTS_H

#include "sim/boards/tiles.h"

struct arguments {
    const char *traces[1 + MOST_TILES]; // In the order of board_or_tile().
    const char *socket;
    bool live, behavioural, instant;
};

struct arguments build_board(struct board *board, int argc, char **argv);

// Ends the program. The reason goes to the client, which can show it to the user, or to standard
// error if there is no client.
__attribute__((format(printf, 1, 2))) _Noreturn void give_up(const char *format, ...);

#endif
