#include "lib/usb/usb.h"

#include "base/bounds.h"
#include "base/util.h"

#include <string.h>

void ik_usb_await_any(struct ik_usb *const *chips, size_t count, int wake, uint64_t wait_us)
{
    struct pollfd all[1 + IK_MAX_CHIPS * IK_USB_MAX_DESCRIPTORS] = {{wake, POLLIN, 0}};
    size_t used = 1;
    for (size_t i = 0; i < count; i++) {
        memcpy(all + used, chips[i]->descriptors, chips[i]->descriptor_count * sizeof all[0]);
        used += chips[i]->descriptor_count;
    }
    const struct timespec timeout = {(time_t)(wait_us / 1000000), (long)(wait_us % 1000000) * 1000};
    ppoll(all, used, &timeout, NULL);
}

void ik_usb_take_packets(struct ik_usb *usb, const uint8_t *packets, size_t length)
{
    const size_t status = 2;
    for (size_t start = 0; start + status < length; start += IK_USB_PACKET) {
        size_t count = IK_MIN(length - start, IK_USB_PACKET) - status;
        memcpy(usb->inbox + usb->inbox_length, packets + start + status, count);
        usb->inbox_length += count;
    }
}

// On the FIFO link, each status report ends a read. Reads that were submitted together would end
// together, and with a slow USB round trip none would be pending for a while. So they are spaced
// out.
unsigned ik_usb_reads_due(struct ik_usb *usb, unsigned pending, uint64_t now_us)
{
    const uint64_t spacing_us = 200;
    if (!usb->has_fifo || usb->notifies)
        return IK_USB_READS - pending;
    bool is_due =
        pending == 0 || (pending < IK_USB_READS && now_us >= usb->last_read_us + spacing_us);
    usb->last_read_us = is_due ? now_us : usb->last_read_us;
    return is_due;
}
