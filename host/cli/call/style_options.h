// Turns options such as --fit, --size and --fps into the structs that libicekeys-media takes.
#ifndef IK_CLI_CALL_STYLE_OPTIONS_H
#define IK_CLI_CALL_STYLE_OPTIONS_H

#include "cli/call/cli.h"
#include "style/style.h"

icekeys_status cli_read_style(struct cli *cli, struct ik_style *style);

// `options` points into `style` afterwards.
icekeys_status cli_picture_options(struct cli *cli, struct ik_style *style,
                                   icekeys_picture_options *options);

#endif
