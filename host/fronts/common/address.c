#include "fronts/common/address.h"

#include "base/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

icekeys_status address_parse(struct address *address, const char *text, int default_port,
                             int lowest_port, struct ik_error *error)
{
    const char *host = text, *colon = strchr(text, ':'), *end = strchr(text, '\0');
    if (text[0] == '[' && strchr(text, ']')) {
        host++;
        end = strchr(text, ']');
        colon = end[1] ? end + 1 : NULL;
    } else if (colon && colon == strrchr(text, ':')) {
        end = colon;
    } else {
        colon = NULL;
    }
    if (end == host || end - host >= (long)sizeof address->host || strpbrk(text, "/ ") ||
        (colon && *colon != ':'))
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "\"%s\" is not an address: write HOST or HOST:PORT", text);

    long port = default_port;
    if (colon)
        IK_TRY(ik_parse_integer("port", colon + 1, lowest_port, UINT16_MAX, &port, error));
    snprintf(address->host, sizeof address->host, "%.*s", (int)(end - host), host);
    address_set_port(address, (uint16_t)port);
    return ICEKEYS_OK;
}

void address_set_port(struct address *address, uint16_t port)
{
    snprintf(address->port, sizeof address->port, "%u", port);
    snprintf(address->name, sizeof address->name, strchr(address->host, ':') ? "[%s]:%u" : "%s:%u",
             address->host, port);
}

void make_plain_name(char *name)
{
    for (; *name; name++)
        if (!isalnum((unsigned char)*name) && !strchr("._", *name))
            *name = '-';
}
