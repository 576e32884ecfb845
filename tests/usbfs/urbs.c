// Transfers, from submitting to reaping. Those of one endpoint end in order; all else is left to
// seeded chance, as far as Linux leaves it open.
#include "base/util.h"
#include "tests/usbfs/kernel.h"

#include <errno.h>
#include <linux/usb/ch9.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

// Longer than the latency timer, so that an idle chip has ended a read with its status alone.
enum { LONGEST_CATCH_UP_US = 3000, LONGEST_TRANSFER = 16384, PACKET = 512 };

_Atomic unsigned usbfs_late_cancels;

static void set_state(struct device *device, struct urb *urb, enum urb_state state)
{
    urb->state = state;
    urb->order = ++device->events;
}

static void end(struct device *device, struct urb *urb, int status, int length)
{
    urb->user->status = status;
    urb->user->actual_length = length;
    set_state(device, urb, URB_ENDED);
}

// `endpoint` is -1 for any.
static struct urb *oldest(struct device *device, const struct file *file, enum urb_state state,
                          int endpoint)
{
    struct urb *found = NULL;
    for (struct urb *urb = device->urbs; urb < device->urbs + MOST_URBS; urb++)
        if (urb->state == state && (!file || urb->file == file) &&
            (endpoint < 0 || urb->user->endpoint == endpoint) &&
            (!found || urb->order < found->order))
            found = urb;
    return found;
}

// Unless `all`, an interrupt may be late, and leave some for the next time.
static void handle_interrupts(struct device *device, bool all)
{
    static const int endpoints[] = {0x81, 0x02, 0x83, 0x04, 0x00};
    for (struct urb *urb; device->gone && (urb = oldest(device, NULL, URB_PENDING, -1));)
        end(device, urb, -ESHUTDOWN, 0);
    while (oldest(device, NULL, URB_ENDED, -1)) {
        struct urb *urb =
            oldest(device, NULL, URB_ENDED, endpoints[random_in(device, IK_COUNT(endpoints))]);
        if (urb && !all && !device->gone && random_in(device, 8) == 0)
            return;
        if (urb)
            set_state(device, urb, URB_REAPABLE);
    }
}

static unsigned interface_of(const struct usbdevfs_urb *user)
{
    return ((user->endpoint & USB_ENDPOINT_NUMBER_MASK) - 1U) / 2;
}

static uint64_t id_of(const struct device *device, const struct urb *urb)
{
    return ik_sim_transfer_id(interface_of(urb->user), urb - device->urbs);
}

void urb_transfer_ended(void *context, const struct ik_sim_header *header, const uint8_t *payload)
{
    struct device *device = context;
    struct urb *urb = &device->urbs[(uint32_t)header->value];
    if (header->type == IK_SIM_RECEIVED) {
        memcpy(urb->user->buffer, payload, header->length);
        end(device, urb, 0, (int)header->length);
        damage_read(device, urb->user);
    } else {
        end(device, urb, 0, urb->taken >= 0 ? urb->taken : (int)ik_load_le32(payload));
    }
}

static void run_until(struct device *device, uint64_t end_ns)
{
    while (device->board.now_ns < end_ns && device_ask(device, IK_SIM_RUN, end_ns)) {
    }
}

bool urbs_run(struct device *device, uint64_t microseconds)
{
    bool late = oldest(device, NULL, URB_ENDED, -1);
    if (!late && (usbfs_faults.deaf || !oldest(device, NULL, URB_PENDING, -1)))
        return false;
    if (!late)
        device_ask(device, IK_SIM_RUN, device->board.now_ns + 1000 * microseconds);
    device->last_run_us = ik_monotonic_us();
    handle_interrupts(device, false);
    return true;
}

static void send_write(struct device *device, struct urb *urb)
{
    struct ik_error error;
    uint8_t bytes[LONGEST_TRANSFER + PACKET];
    uint32_t length = urb->user->buffer_length;
    bool dies = usbfs_faults.bytes_to_live > 0 && usbfs_faults.bytes_to_live <= length;
    if (dies)
        length = usbfs_faults.bytes_to_live;
    if (usbfs_faults.bytes_to_live > 0)
        usbfs_faults.bytes_to_live -= length;
    memcpy(bytes, urb->user->buffer, length);
    length = damage_write(device, bytes, length, &urb->taken);
    ik_sim_tell(&device->board, IK_SIM_WRITE, id_of(device, urb), bytes, length, &error);
    if (dies) {
        // What the kernel has sent by then still arrives.
        run_until(device, device->board.now_ns + 1000000);
        raise(SIGKILL);
    }
}

static void send_control(struct device *device, struct urb *urb)
{
    struct usb_ctrlrequest setup;
    memcpy(&setup, urb->user->buffer, sizeof setup);
    int result =
        device_control(device, &(struct usbdevfs_ctrltransfer){
                                   setup.bRequestType, setup.bRequest, setup.wValue, setup.wIndex,
                                   setup.wLength, 0, (uint8_t *)urb->user->buffer + sizeof setup});
    end(device, urb, IK_MIN(result, 0), IK_MAX(result, 0));
}

int urb_submit(struct file *file, struct usbdevfs_urb *user)
{
    struct device *device = file->device;
    bool is_control = user->type == USBDEVFS_URB_TYPE_CONTROL;
    struct urb *urb = oldest(device, NULL, URB_FREE, -1);
    if (!urb || user->buffer_length > LONGEST_TRANSFER)
        return -ENOMEM;
    if (!is_control &&
        (interface_of(user) >= INTERFACES || device->claims[interface_of(user)] != file))
        return -ENOENT;
    if (!is_control && !(user->endpoint & USB_DIR_IN) && usbfs_faults.fatal_length > 0 &&
        user->buffer_length >= usbfs_faults.fatal_length) {
        usbfs_faults.fatal_length = 0;
        device->gone = true;
        return -ENODEV;
    }
    *urb = (struct urb){.user = user, .file = file, .taken = -1};
    set_state(device, urb, URB_PENDING);

    struct ik_error error;
    if (is_control && !usbfs_faults.deaf)
        send_control(device, urb);
    else if (!is_control && user->endpoint & USB_DIR_IN)
        ik_sim_tell(&device->board, IK_SIM_READ, id_of(device, urb), &user->buffer_length,
                    sizeof(uint32_t), &error);
    else if (!is_control)
        send_write(device, urb);
    return 0;
}

// Runs the board for the real time that has passed, because a real bus keeps working while the
// program does other things.
static void catch_up(struct device *device)
{
    uint64_t behind_us = IK_MIN(ik_monotonic_us() - device->last_run_us, LONGEST_CATCH_UP_US);
    if (!usbfs_faults.deaf && device->connected && random_in(device, 4) != 0)
        run_until(device, device->board.now_ns + 1000 * behind_us);
    device->last_run_us = ik_monotonic_us();
    handle_interrupts(device, random_in(device, 2));
}

// As usb_kill_urb(), it returns once the transfer has ended. One that had ended is not found.
int urb_discard(struct file *file, const struct usbdevfs_urb *user)
{
    struct device *device = file->device;
    struct urb *urb = device->urbs;
    while (urb < device->urbs + MOST_URBS && (urb->state == URB_FREE || urb->user != user))
        urb++;
    if (urb == device->urbs + MOST_URBS)
        return -EINVAL;
    catch_up(device);
    if (urb->state == URB_REAPABLE) {
        usbfs_late_cancels++;
        return -EINVAL;
    }

    struct ik_error error;
    if (urb->state == URB_PENDING && user->type == USBDEVFS_URB_TYPE_CONTROL) {
        end(device, urb, -ENOENT, 0);
    } else if (urb->state == URB_PENDING) {
        urb->taken = -1;
        ik_sim_tell(&device->board, IK_SIM_CANCEL, id_of(device, urb), NULL, 0, &error);
        while (urb->state == URB_PENDING &&
               device_ask(device, IK_SIM_RUN, device->board.now_ns + 1)) {
        }
        urb->user->status = -ENOENT;
    }
    handle_interrupts(device, true);
    return 0;
}

bool urbs_can_be_reaped(const struct file *file)
{
    return oldest(file->device, file, URB_REAPABLE, -1);
}

int urb_reap(struct file *file, struct usbdevfs_urb **user)
{
    if (file->device->gone)
        handle_interrupts(file->device, true);
    struct urb *urb = oldest(file->device, file, URB_REAPABLE, -1);
    if (!urb)
        return file->device->gone ? -ENODEV : -EAGAIN;
    *user = urb->user;
    *urb = (struct urb){URB_FREE};
    return 0;
}
