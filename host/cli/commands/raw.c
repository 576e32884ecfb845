// The commands that send to the keys at once: noop, display-param, reset, resync and raw.
#include "base/text.h"
#include "cli/commands/commands.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

icekeys_status command_noop(struct cli *cli)
{
    IK_TRY(cli_open_chosen(cli));
    cli_put_first_key_without(cli, has_modes);
    for (size_t i = 0; i < cli->key_count; i++)
        IK_TRY(console_check(&cli->console, icekeys_send_noop(cli->console.panel, cli->keys[i])));
    return ICEKEYS_OK;
}

icekeys_status command_display_param(struct cli *cli)
{
    struct console *console = &cli->console;
    long value = 0;
    IK_TRY(
        ik_parse_integer("display-param", cli->arguments.words[1], 0, 31, &value, &console->error));
    IK_TRY(cli_open_chosen(cli));
    cli_put_first_key_without(cli, has_display_param);
    for (size_t i = 0; i < cli->key_count; i++)
        IK_TRY(console_check(
            console, icekeys_send_display_param(console->panel, cli->keys[i], (uint8_t)value)));
    return ICEKEYS_OK;
}

icekeys_status command_reset(struct cli *cli)
{
    IK_TRY(cli_open_chosen(cli));
    cli_put_first_key_without(cli, has_reset);
    for (size_t i = 0; i < cli->key_count; i++)
        IK_TRY(console_check(&cli->console, icekeys_send_reset(cli->console.panel, cli->keys[i])));
    return ICEKEYS_OK;
}

icekeys_status command_resync(struct cli *cli)
{
    IK_TRY(cli_open_keys(cli));
    return console_check(&cli->console, icekeys_resync(cli->console.panel));
}

// Takes bytes as datasheets print them: "42 7F", "0x42, 0x7F" or "427F".
static icekeys_status parse_bytes(struct console *console, const char *text, uint8_t *bytes,
                                  size_t *count)
{
    for (*count = 0; *(text += strspn(text, ", \t\r\n")); text += 2) {
        text += strncasecmp(text, "0x", 2) == 0 ? 2 : 0;
        if (!isxdigit((unsigned char)text[0]) || !isxdigit((unsigned char)text[1]))
            return ik_fail(
                &console->error, ICEKEYS_ERROR_ARGUMENT,
                "\"%.8s\" is not a byte: write two hexadecimal digits, as in '42 7F 00 00'", text);
        if (*count == ICEKEYS_MAX_RAW_BYTES)
            return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                           "too many raw bytes: give at most %d", ICEKEYS_MAX_RAW_BYTES);
        bytes[(*count)++] = (uint8_t)strtoul((const char[]){text[0], text[1], '\0'}, NULL, 16);
    }
    return ICEKEYS_OK;
}

icekeys_status command_raw(struct cli *cli)
{
    struct console *console = &cli->console;
    uint8_t bytes[ICEKEYS_MAX_RAW_BYTES];
    size_t count = 0;
    IK_TRY(parse_bytes(console, cli->arguments.words[1], bytes, &count));
    IK_TRY(cli_open_chosen(cli));
    for (size_t i = 1; i < cli->key_count; i++)
        if (strcmp(console_key_info(console, cli->keys[i]).family,
                   console_key_info(console, cli->keys[0]).family) != 0)
            return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                           "keys %d and %d are of different families: give each its own raw bytes",
                           cli->keys[0], cli->keys[i]);
    cli_put_first_key_without(cli, has_modes);
    for (size_t i = 0; i < cli->key_count; i++)
        IK_TRY(
            console_check(console, icekeys_send_raw(console->panel, cli->keys[i], bytes, count)));
    return ICEKEYS_OK;
}
