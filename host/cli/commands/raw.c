// The commands that send to the keys at once: noop, display-param, reset, resync and raw.
#include "base/text.h"
#include "cli/commands/commands.h"
#include "cli/commands/key_calls.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static icekeys_status send_noop(icekeys *panel, int key, const struct key_call *call,
                                icekeys_key_id *id)
{
    (void)call;
    (void)id;
    return icekeys_send_noop(panel, key);
}

icekeys_status command_noop(struct cli *cli)
{
    IK_TRY(cli_open_chosen(cli));
    cli_put_first_key_without(cli, has_modes);
    return call_on_keys(cli, &(struct key_call){.make = send_noop});
}

static icekeys_status send_display_param(icekeys *panel, int key, const struct key_call *call,
                                         icekeys_key_id *id)
{
    (void)id;
    return icekeys_send_display_param(panel, key, call->bytes[0]);
}

icekeys_status command_display_param(struct cli *cli)
{
    struct console *console = &cli->console;
    long value = 0;
    IK_TRY(
        ik_parse_integer("display-param", cli->arguments.words[1], 0, 31, &value, &console->error));
    IK_TRY(cli_open_chosen(cli));
    cli_put_first_key_without(cli, has_display_param);
    return call_on_keys(cli,
                        &(struct key_call){.make = send_display_param, .bytes = {(uint8_t)value}});
}

static icekeys_status send_reset(icekeys *panel, int key, const struct key_call *call,
                                 icekeys_key_id *id)
{
    (void)call;
    (void)id;
    return icekeys_send_reset(panel, key);
}

icekeys_status command_reset(struct cli *cli)
{
    IK_TRY(cli_open_chosen(cli));
    cli_put_first_key_without(cli, has_reset);
    return call_on_keys(cli, &(struct key_call){.make = send_reset});
}

// This commits, so on another thread it could send a batch that the loop has only half staged.
icekeys_status command_resync(struct cli *cli)
{
    IK_TRY(cli_open_keys(cli));
    if (must_not_wait(cli) && icekeys_wait_for_room(cli->console.panel, 0) == ICEKEYS_ERROR_TIMEOUT)
        return ICEKEYS_ERROR_NOT_READY;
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

static icekeys_status send_raw(icekeys *panel, int key, const struct key_call *call,
                               icekeys_key_id *id)
{
    (void)id;
    return icekeys_send_raw(panel, key, call->bytes, call->byte_count);
}

icekeys_status command_raw(struct cli *cli)
{
    struct console *console = &cli->console;
    struct key_call call = {.make = send_raw};
    IK_TRY(parse_bytes(console, cli->arguments.words[1], call.bytes, &call.byte_count));
    IK_TRY(cli_open_chosen(cli));
    for (size_t i = 1; i < cli->key_count; i++)
        if (strcmp(console_key_info(console, cli->keys[i]).family,
                   console_key_info(console, cli->keys[0]).family) != 0)
            return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                           "keys %d and %d are of different families: give each its own raw bytes",
                           cli->keys[0], cli->keys[i]);
    cli_put_first_key_without(cli, has_modes);
    return call_on_keys(cli, &call);
}
