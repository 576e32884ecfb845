#include "lib/head/tile.h"

#include "base/util.h"
#include "lib/head/head.h"

#include <stdlib.h>
#include <string.h>

// The ribbon's clock is 24 MHz, and rests for one byte in 256.
enum { RIBBON_BYTES_A_SECOND = 24000000 / 8 / 256 * 255 };

void ik_tile_flush(struct ik_tile *tile)
{
    tile->unsent_length = tile->usb.inbox_length = 0;
    tile->usb.writes_pending = 0;
}

static icekeys_status enter_mode(struct ik_usb *usb, enum ik_usb_mode mode, struct ik_error *error)
{
    (void)mode;
    (void)error;
    ik_tile_flush((struct ik_tile *)usb);
    return ICEKEYS_OK;
}

// NOLINTNEXTLINE(readability-non-const-parameter): libusb needs the others' data to be writable.
static icekeys_status start_write(struct ik_usb *usb, uint8_t *data, size_t length,
                                  struct ik_error *error)
{
    (void)error;
    struct ik_tile *tile = (struct ik_tile *)usb;
    tile->unsent = data;
    tile->unsent_length = length;
    usb->writes_pending = 1;
    return ICEKEYS_OK;
}

static uint64_t now_us(const struct ik_usb *usb)
{
    const struct ik_usb *chip = ((const struct ik_tile *)usb)->head->link.usb;
    return chip->ops->now_us(chip);
}

static icekeys_status close_tile(struct ik_usb *usb, struct ik_error *error)
{
    (void)error;
    struct ik_tile *tile = (struct ik_tile *)usb;
    tile->head->tiles[tile->ribbon] = NULL;
    free(tile);
    return ICEKEYS_OK;
}

icekeys_status ik_tile_create(struct ik_tile **tile, struct ik_head *head, unsigned ribbon,
                              unsigned board, struct ik_error *error)
{
    // The engine waits for the head's chip, and reopens that, so a tile has neither call.
    static const struct ik_usb_ops ops = {
        .enter_mode = enter_mode, .write = start_write, .now_us = now_us, .close = close_tile};
    struct ik_tile *self = *tile = head->tiles[ribbon] = calloc(1, sizeof *self);
    if (!self)
        return ik_fail_memory(error);
    self->head = head;
    self->ribbon = ribbon;
    self->board = board;

    const struct ik_usb *chip = head->link.usb;
    struct ik_usb *usb = &self->usb;
    usb->ops = &ops;
    memcpy(usb->name, chip->name, sizeof usb->name);
    usb->is_virtual = chip->is_virtual;
    usb->simulated = chip->simulated;
    usb->notifies = chip->notifies;
    usb->bus = chip->bus;
    usb->has_fifo = true;
    usb->ribbon_bytes_a_second = RIBBON_BYTES_A_SECOND / (head->has_slow_ribbons ? 2U : 1U);
    self->byte_ns = IK_DIVIDE_UP(1000000000U, usb->ribbon_bytes_a_second);
    return ICEKEYS_OK;
}
