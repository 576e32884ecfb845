#include "cli.h"
#include "color.h"

icekeys_status command_color(struct cli *cli)
{
    uint8_t rgb[3];
    int key = ICEKEYS_ALL_KEYS;
    IK_TRY(ik_parse_color(cli->arguments.words[1], rgb, &cli->error));
    IK_TRY(cli_open_keys(cli));
    IK_TRY(cli_chosen_key(cli, &key));
    IK_TRY(cli_check(cli, icekeys_set_color(cli->panel, key, rgb[0], rgb[1], rgb[2])));
    return cli_check(cli, icekeys_commit(cli->panel));
}
