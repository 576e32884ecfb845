// The commands that describe boards and keys: list and info.
#include "cli/commands/commands.h"
#include "cli/commands/result.h"

#include <stdio.h>

static void print_device(const icekeys_device *device, void *unused)
{
    (void)unused;
    const char *remark = !device->accessible
                             ? "no permission: install the udev rule with \"make udev\""
                         : device->recognised ? "board"
                                              : "not recognised: used only if named with --device";
    printf("%s\t%s\t%s\t%s\n", device->name, device->product, remark, device->socket);
}

icekeys_status command_list(struct cli *cli)
{
    struct console *console = &cli->console;
    if (cli->arguments.values[OPTION_SIM]) {
        IK_TRY(cli_open(cli));
        icekeys_board_info board = console_board_info(console, 0);
        printf("%s\t%s\tvirtual board\n", board.device, board.is_tile ? "head" : board.type);
        return ICEKEYS_OK;
    }

    int count = icekeys_list(print_device, NULL);
    if (count == 0)
        fputs("icekeys: no board found: plug one in, or use --sim icebreaker for a virtual board\n",
              stderr);
    return console_check(console, (icekeys_status)count);
}

static void print_port(struct console *console, int board, int port)
{
    icekeys_key_info first = {0};
    int count = 0;
    for (int key = 0; key < console->info.keys; key++) {
        icekeys_key_info info = console_key_info(console, key);
        if (info.board == board && info.port == port && count++ == 0)
            first = info;
    }
    if (count == 0)
        return;
    printf("Port %d:    %d %s keys of %dx%d pixels at %.4g MHz, at most %.1f pictures/s\n"
           "           clock jumper %s, read jumper %s\n",
           port, count, first.family, first.width, first.height, first.clock_hz / 1e6,
           first.picture.most_a_second, first.clock_jumper ? "fitted" : "open",
           first.read_jumper ? "fitted" : "open");
    if (first.clock_hz < first.wanted_clock_hz)
        printf("           the clock is lowered from %.4g MHz, to one that this board can make for "
               "%d keys\n",
               first.wanted_clock_hz / 1e6, count);
}

static icekeys_status print_keys_as_json(struct cli *cli)
{
    IK_TRY(cli_open_keys(cli));
    for (int key = 0; key < cli->console.info.keys; key++)
        print_result(cli, json_describe_key(key, console_key_info(&cli->console, key)));
    return ICEKEYS_OK;
}

icekeys_status command_info(struct cli *cli)
{
    struct console *console = &cli->console;
    if (cli_wants_json(cli))
        return print_keys_as_json(cli);
    IK_TRY(cli_open(cli));
    for (int number = 0; number < console->info.boards; number++) {
        icekeys_board_info board = console_board_info(console, number);
        printf("Board:     %s (%s)\n", board.type, board.device);
        if (board.is_tile)
            printf("Tile:      number %d, on ribbon %d of head %d%s\n", number, board.ribbon,
                   board.head, board.is_lost ? "; it is lost" : "");
        if (board.is_lost)
            continue;
        printf("Gateware:  version %d, protocol %d\n", board.gateware_version,
               board.protocol_version);
        printf("Link:      %.4g MB/s%s%s%s\n", board.link_bytes_a_second / 1e6,
               board.lanes == 2 ? ", on two lanes" : "",
               board.second_lane_hindrance ? "; the second lane " : "",
               board.second_lane_hindrance ? board.second_lane_hindrance : "");
        printf("Capacity:  %d keys on %d port%s\n", board.ports * board.keys_a_port, board.ports,
               board.ports == 1 ? "" : "s");
        for (int port = 0; port < board.ports; port++)
            print_port(console, number, port);
    }
    if (console->info.keys > 0)
        printf("Panel:     %d keys, %dx%d pixels\n", console->info.keys, console->info.width,
               console->info.height);
    return ICEKEYS_OK;
}
