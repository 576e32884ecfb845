// Chooses the FTDI chip through which a board is programmed. iceprog alone would take the first
// that it finds, and overwrite whatever is behind it.
#ifndef IK_CLI_COMMANDS_FLASH_TARGET_H
#define IK_CLI_COMMANDS_FLASH_TARGET_H

#include "base/error.h"

struct flash_target {
    char name[80], product[64], socket[48];
    int bus, address;
    bool accessible, is_ft232h;
};

// `named` is a name from icekeys_list(), or NULL.
icekeys_status choose_flash_target(struct flash_target *target, const char *board,
                                   const char *named, struct ik_error *error);

#endif
