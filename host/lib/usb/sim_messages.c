#include "lib/usb/sim_messages.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>

static bool receive_all(int socket, void *data, size_t length)
{
    for (size_t done = 0; done < length;) {
        ssize_t count = recv(socket, (char *)data + done, length - done, 0);
        if (count == 0)
            errno = ECONNRESET;
        if (count <= 0 && errno != EINTR)
            return false;
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

bool ik_sim_send(int socket, enum ik_sim_type type, uint64_t value, const void *payload,
                 size_t length)
{
    // One piece, so that the other side wakes once.
    uint8_t message[sizeof(struct ik_sim_header) + IK_SIM_MAX_PAYLOAD];
    const struct ik_sim_header header = {type, (uint32_t)length, value};
    memcpy(message, &header, sizeof header);
    if (length > 0)
        memcpy(message + sizeof header, payload, length);

    for (size_t done = 0, total = sizeof header + length; done < total;) {
        ssize_t count = send(socket, message + done, total - done, MSG_NOSIGNAL);
        if (count < 0 && errno != EINTR)
            return false;
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

bool ik_sim_receive(int socket, struct ik_sim_header *header, void *payload)
{
    if (!receive_all(socket, header, sizeof *header))
        return false;
    if (header->length > IK_SIM_MAX_PAYLOAD) {
        errno = EPROTO;
        return false;
    }
    ((char *)payload)[header->length] = '\0';
    return receive_all(socket, payload, header->length);
}
