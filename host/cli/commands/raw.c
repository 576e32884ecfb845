// noop, display-param, reset, resync and raw.
#include "cli/call/cli.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

icekeys_status command_noop(struct cli *cli)
{
    IK_TRY(cli_open_chosen(cli));
    cli_lead_with_key_without(cli, has_modes);
    for (size_t i = 0; i < cli->key_count; i++)
        IK_TRY(cli_check(cli, icekeys_send_noop(cli->panel, cli->keys[i])));
    return ICEKEYS_OK;
}

icekeys_status command_display_param(struct cli *cli)
{
    long value = 0;
    IK_TRY(parse_integer("display-param", cli->arguments.words[1], 0, 31, &value, &cli->error));
    IK_TRY(cli_open_chosen(cli));
    cli_lead_with_key_without(cli, has_display_param);
    for (size_t i = 0; i < cli->key_count; i++)
        IK_TRY(
            cli_check(cli, icekeys_send_display_param(cli->panel, cli->keys[i], (uint8_t)value)));
    return ICEKEYS_OK;
}

icekeys_status command_reset(struct cli *cli)
{
    IK_TRY(cli_open_chosen(cli));
    cli_lead_with_key_without(cli, has_reset);
    for (size_t i = 0; i < cli->key_count; i++)
        IK_TRY(cli_check(cli, icekeys_send_reset(cli->panel, cli->keys[i])));
    return ICEKEYS_OK;
}

icekeys_status command_resync(struct cli *cli)
{
    IK_TRY(cli_open_keys(cli));
    return cli_check(cli, icekeys_resync(cli->panel));
}

// Takes bytes as datasheets print them: "42 7F", "0x42, 0x7F" or "427F".
static icekeys_status parse_bytes(struct cli *cli, const char *text, uint8_t *bytes, size_t *count)
{
    for (*count = 0; *(text += strspn(text, ", \t\r\n")); text += 2) {
        text += strncasecmp(text, "0x", 2) == 0 ? 2 : 0;
        if (!isxdigit((unsigned char)text[0]) || !isxdigit((unsigned char)text[1]))
            return ik_fail(
                &cli->error, ICEKEYS_ERROR_ARGUMENT,
                "\"%.8s\" is not a byte: write two hexadecimal digits, as in '42 7F 00 00'", text);
        if (*count == ICEKEYS_MAX_RAW_BYTES)
            return ik_fail(&cli->error, ICEKEYS_ERROR_ARGUMENT,
                           "too many raw bytes: give at most %d", ICEKEYS_MAX_RAW_BYTES);
        bytes[(*count)++] = (uint8_t)strtoul((const char[]){text[0], text[1], '\0'}, NULL, 16);
    }
    return ICEKEYS_OK;
}

icekeys_status command_raw(struct cli *cli)
{
    uint8_t bytes[ICEKEYS_MAX_RAW_BYTES];
    size_t count = 0;
    IK_TRY(parse_bytes(cli, cli->arguments.words[1], bytes, &count));
    IK_TRY(cli_open_chosen(cli));
    for (size_t i = 1; i < cli->key_count; i++)
        if (strcmp(cli_key_info(cli, cli->keys[i]).family,
                   cli_key_info(cli, cli->keys[0]).family) != 0)
            return ik_fail(&cli->error, ICEKEYS_ERROR_ARGUMENT,
                           "keys %d and %d are of different families: give each its own raw bytes",
                           cli->keys[0], cli->keys[i]);
    cli_lead_with_key_without(cli, has_modes);
    for (size_t i = 0; i < cli->key_count; i++)
        IK_TRY(cli_check(cli, icekeys_send_raw(cli->panel, cli->keys[i], bytes, count)));
    return ICEKEYS_OK;
}
