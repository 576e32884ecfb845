#include "fronts/osc/receiver.h"

#include "base/util.h"
#include "fronts/common/connection.h"
#include "fronts/common/listener.h"

#include <string.h>
#include <unistd.h>

// The socket's buffer must hold what arrives while the loop does other work. The system may grant
// less than this.
enum { SOCKET_BUFFER_BYTES = 1 << 20 };

static const struct protocol OSC = {SOCK_DGRAM, 9000, "OSC", "draw on the keys"};

icekeys_status osc_receiver_open(struct osc_receiver *receiver, const char *address,
                                 const char *folder, struct ik_error *error)
{
    if (folder)
        IK_TRY(osc_folder_init(&receiver->folder, folder, error));
    IK_TRY(listen_at(&receiver->socket, &receiver->address, address, &OSC, error));
    setsockopt(receiver->socket, SOL_SOCKET, SO_RCVBUF, &(int){SOCKET_BUFFER_BYTES}, sizeof(int));
    return ICEKEYS_OK;
}

void osc_receiver_close(struct osc_receiver *receiver)
{
    osc_packet_clear(&receiver->packet);
    if (receiver->socket >= 0)
        close(receiver->socket);
}

static icekeys_status take_message(struct osc_receiver *receiver, const struct osc_message *message,
                                   struct ik_error *error)
{
    struct osc_keys *keys = receiver->keys;
    struct osc_request request;
    IK_TRY(osc_request_parse(&request, message, error));
    if (request.property != OSC_BRIGHTNESS)
        IK_TRY(osc_keys_choose(keys, request.keys, error));
    if (request.is_color_named && icekeys_parse_color(request.text, request.color) != ICEKEYS_OK)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "%s", icekeys_media_error(NULL));

    char path[PATH_MAX];
    bool names_file =
        (request.property == OSC_PICTURE || request.property == OSC_CLIP) && request.text[0];
    if (names_file)
        IK_TRY(osc_folder_find(&receiver->folder, request.text, path, error));
    return osc_scene_take(receiver->scene, &request, names_file ? path : request.text, keys->chosen,
                          keys->chosen_count, error);
}

// Returns true if the packet has been finished.
static bool take_messages(struct osc_receiver *receiver, uint64_t end_us)
{
    while (receiver->taken < receiver->packet.count) {
        const struct osc_message *message = &receiver->packet.messages[receiver->taken++];
        struct ik_error error;
        if (take_message(receiver, message, &error) != ICEKEYS_OK)
            osc_complain(receiver->complaints, OSC_REFUSED,
                         "the OSC message %.80s ,%.16s is ignored: %s", message->address,
                         message->types, error.text);
        if (ik_monotonic_us() >= end_us)
            break;
    }
    return receiver->taken == receiver->packet.count;
}

// Returns false if no datagram is waiting.
static bool receive_packet(struct osc_receiver *receiver)
{
    struct sockaddr_storage from;
    socklen_t length = sizeof from;
    ssize_t size = recvfrom(receiver->socket, receiver->datagram, sizeof receiver->datagram, 0,
                            (struct sockaddr *)&from, &length);
    if (size < 0)
        return false;
    receiver->taken = 0;
    const char *fault = osc_packet_parse(&receiver->packet, receiver->datagram, (size_t)size);
    if (fault) {
        char host[NI_MAXHOST] = "";
        getnameinfo((struct sockaddr *)&from, length, host, sizeof host, NULL, 0, NI_NUMERICHOST);
        osc_complain(receiver->complaints, OSC_MALFORMED,
                     "a malformed OSC packet from %s is ignored: %s", host, fault);
    }
    return true;
}

// A turn that finishes a bundle from an earlier turn begins no other. Otherwise a flood of large
// bundles could end every turn within one, and nothing would ever be drawn.
bool osc_receiver_serve(struct osc_receiver *receiver, struct wait *wait)
{
    uint64_t end_us = ik_monotonic_us() + TURN_US;
    bool was_finished = receiver->taken == receiver->packet.count;
    bool is_finished = take_messages(receiver, end_us);
    while (was_finished && is_finished && ik_monotonic_us() < end_us && receive_packet(receiver))
        is_finished = take_messages(receiver, end_us);
    wait_for(wait, receiver->socket, POLLIN);
    if (!is_finished)
        wait_at_most(wait, 0);
    return is_finished;
}
