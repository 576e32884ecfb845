// From --fit, --dither, --fps and the like, to what libicekeys-media takes.
#ifndef IK_CLI_CALL_PICTURE_OPTIONS_H
#define IK_CLI_CALL_PICTURE_OPTIONS_H

#include "cli/call/cli.h"

// `options` may point to `background` afterwards.
icekeys_status cli_picture_options(struct cli *cli, icekeys_picture_options *options,
                                   uint8_t background[3]);

#endif
