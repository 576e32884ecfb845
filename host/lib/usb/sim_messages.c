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

static bool send_all(int socket, const void *data, size_t length)
{
    for (size_t done = 0; done < length;) {
        ssize_t count = send(socket, (const char *)data + done, length - done, MSG_NOSIGNAL);
        if (count < 0 && errno != EINTR)
            return false;
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

bool ik_sim_send(int socket, enum ik_sim_type type, uint64_t value, const void *payload,
                 size_t length)
{
    // The message goes in one send(), so that the other side wakes only once.
    uint8_t message[sizeof(struct ik_sim_header) + IK_SIM_MAX_PAYLOAD];
    const struct ik_sim_header header = {type, (uint32_t)length, value};
    memcpy(message, &header, sizeof header);
    if (length > 0)
        memcpy(message + sizeof header, payload, length);
    return send_all(socket, message, sizeof header + length);
}

bool ik_sim_send_series(int socket, enum ik_sim_type type, uint64_t first_value, unsigned count)
{
    struct ik_sim_header headers[IK_SIM_LONGEST_SERIES];
    for (unsigned i = 0; i < count; i++)
        headers[i] = (struct ik_sim_header){type, 0, first_value + i};
    return send_all(socket, headers, count * sizeof headers[0]);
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
