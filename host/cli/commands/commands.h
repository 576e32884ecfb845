// The function that runs each command. cli/table.c lists their operands and options.
#ifndef IK_CLI_COMMANDS_COMMANDS_H
#define IK_CLI_COMMANDS_COMMANDS_H

#include "cli/call/cli.h"

icekeys_status command_show(struct cli *cli);
icekeys_status command_play(struct cli *cli);
icekeys_status command_text(struct cli *cli);
icekeys_status command_clear(struct cli *cli);
icekeys_status command_start(struct cli *cli);
icekeys_status command_pipe(struct cli *cli);
icekeys_status command_serve(struct cli *cli);
icekeys_status command_blink(struct cli *cli);
icekeys_status command_hold(struct cli *cli);
icekeys_status command_sleep(struct cli *cli);
icekeys_status command_wake(struct cli *cli);
icekeys_status command_held(struct cli *cli);
icekeys_status command_stop(struct cli *cli);
icekeys_status command_wait(struct cli *cli);
icekeys_status command_batch_keyword(struct cli *cli);
icekeys_status command_companion(struct cli *cli);
icekeys_status command_raw_panel(struct cli *cli);
icekeys_status command_osc(struct cli *cli);
icekeys_status command_flash(struct cli *cli);
icekeys_status command_sim(struct cli *cli);
icekeys_status command_color(struct cli *cli);
icekeys_status command_brightness(struct cli *cli);
icekeys_status command_mode(struct cli *cli);
icekeys_status command_group(struct cli *cli);
icekeys_status command_noop(struct cli *cli);
icekeys_status command_display_param(struct cli *cli);
icekeys_status command_reset(struct cli *cli);
icekeys_status command_resync(struct cli *cli);
icekeys_status command_raw(struct cli *cli);
icekeys_status command_ids(struct cli *cli);
icekeys_status command_watch(struct cli *cli);
icekeys_status command_pattern(struct cli *cli);
icekeys_status command_bench(struct cli *cli);
icekeys_status command_doctor(struct cli *cli);
icekeys_status command_list(struct cli *cli);
icekeys_status command_info(struct cli *cli);
icekeys_status command_demo(struct cli *cli);

#endif
