#include "fronts/osc/sender.h"

#include "fronts/common/listener.h"

#include <errno.h>
#include <lo/lo.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// Each destination has a socket of its own, because the listening one may be bound to loopback. It
// is not connected, or else a receiver that was absent for one message would make the next one
// fail.
static icekeys_status open_destination(struct osc_destination *destination, const char *text,
                                       struct ik_error *error)
{
    struct address *address = &destination->address;
    IK_TRY(address_parse(address, text, 0, 1, error));
    if (strcmp(address->port, "0") == 0)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "\"%s\" is not HOST:PORT, and OSC has no standard port: write as in "
                       "127.0.0.1:53000",
                       text);
    struct addrinfo *found = NULL;
    int failure = getaddrinfo(address->host, address->port,
                              &(struct addrinfo){.ai_socktype = SOCK_DGRAM}, &found);
    if (failure)
        return ik_fail(error, ICEKEYS_ERROR_SYSTEM,
                       "cannot find the host %s (%s): check its name, or give its IP address",
                       address->host, gai_strerror(failure));
    const struct addrinfo *chosen = prefer_ipv4(found);
    memcpy(&destination->found, chosen->ai_addr, chosen->ai_addrlen);
    destination->found_length = chosen->ai_addrlen;
    freeaddrinfo(found);

    destination->socket =
        socket(destination->found.ss_family, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (destination->socket < 0)
        return ik_fail(error, ICEKEYS_ERROR_SYSTEM, "cannot send to %s: %s", address->name,
                       strerror(errno));
    // Without this, Linux refuses to send to a network's broadcast address.
    setsockopt(destination->socket, SOL_SOCKET, SO_BROADCAST, &(int){1}, sizeof(int));
    return ICEKEYS_OK;
}

icekeys_status osc_sender_open(struct osc_sender *sender, const char *list, struct ik_error *error)
{
    for (;; list++) {
        char item[sizeof sender->destinations[0].address.name];
        list += strspn(list, " ");
        int length = (int)strcspn(list, ",");
        snprintf(item, sizeof item, "%.*s", length, list);
        if (sender->count == OSC_MOST_DESTINATIONS)
            return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                           "OSC has too many destinations: give at most %d", OSC_MOST_DESTINATIONS);
        IK_TRY(open_destination(&sender->destinations[sender->count], item, error));
        sender->count++;
        list += length;
        if (!*list)
            return ICEKEYS_OK;
    }
}

void osc_sender_close(struct osc_sender *sender)
{
    while (sender->count > 0)
        close(sender->destinations[--sender->count].socket);
}

static int add_argument(lo_message message, const icekeys_osc_argument *argument)
{
    switch (argument->type) {
    case LO_INT32:
        return lo_message_add_int32(message, argument->integer);
    case LO_FLOAT:
        return lo_message_add_float(message, argument->real);
    case LO_STRING:
        return lo_message_add_string(message, argument->text);
    case LO_TRUE:
        return lo_message_add_true(message);
    default:
        return lo_message_add_false(message);
    }
}

// Returns NULL if memory ran out. Release the result with free().
static void *serialise(const icekeys_osc_message *message, size_t *size)
{
    lo_message built = lo_message_new();
    if (!built)
        return NULL;
    bool is_whole = true;
    for (size_t i = 0; i < message->argument_count; i++)
        is_whole &= add_argument(built, &message->arguments[i]) == 0;
    void *bytes = is_whole ? lo_message_serialise(built, message->address, NULL, size) : NULL;
    lo_message_free(built);
    return bytes;
}

// A message that cannot go now is dropped, because a cue that starts late does more harm.
static void send_to_all(struct osc_sender *sender, const icekeys_osc_message *message)
{
    size_t size = 0;
    void *bytes = serialise(message, &size);
    for (size_t i = 0; i < sender->count; i++) {
        const struct osc_destination *to = &sender->destinations[i];
        if (!bytes || sendto(to->socket, bytes, size, 0, (const struct sockaddr *)&to->found,
                             to->found_length) < 0)
            osc_complain(sender->complaints, OSC_UNSENT,
                         "the OSC message %.80s is not sent to %s: %s", message->address,
                         to->address.name, strerror(bytes ? errno : ENOMEM));
    }
    free(bytes);
}

void osc_sender_report(struct osc_sender *sender, int key, const icekeys_file_key *in_file,
                       bool is_down)
{
    char address[32];
    snprintf(address, sizeof address, "/key/%d/press", key);
    const icekeys_osc_argument state = {LO_INT32, .integer = is_down};
    const icekeys_osc_message usual = {address, &state, 1};
    const icekeys_osc_message *own = is_down ? in_file->osc_press : in_file->osc_release;
    const icekeys_osc_message *message = in_file->osc_press || in_file->osc_release ? own : &usual;
    if (message && message->address)
        send_to_all(sender, message);
}
