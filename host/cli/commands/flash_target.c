#include "cli/commands/flash_target.h"

#include <stdio.h>
#include <string.h>

enum { MOST_CHIPS = 128 };

// The HX8K Breakout is programmed through its own FT2232H, whose product name is the same on every
// Lattice kit. So we pick that chip unasked only if an FT232H named "icekeys", the board's link, is
// plugged in too. FORBIDDEN is a chip that we have no permission to open.
enum role { ICEBREAKER, LATTICE_KIT, HX8K_LINK, UNKNOWN, FORBIDDEN, ROLES };

struct chip_list {
    struct flash_target chips[MOST_CHIPS];
    int count, with_role[ROLES];
};

static enum role role_of(const struct flash_target *chip)
{
    if (!chip->accessible)
        return FORBIDDEN;
    if (chip->is_ft232h)
        return strcasestr(chip->product, "icekeys") ? HX8K_LINK : UNKNOWN;
    if (strcasestr(chip->product, "iCEBreaker"))
        return ICEBREAKER;
    return strcasestr(chip->product, "Lattice") ? LATTICE_KIT : UNKNOWN;
}

static void count_chip(const icekeys_device *device, void *context)
{
    struct chip_list *list = context;
    if (!device->chip[0] || list->count == MOST_CHIPS)
        return;
    struct flash_target *chip = &list->chips[list->count++];
    *chip = (struct flash_target){.bus = device->bus,
                                  .address = device->address,
                                  .accessible = device->accessible,
                                  .is_ft232h = strcmp(device->chip, "FT232H") == 0};
    snprintf(chip->name, sizeof chip->name, "%s", device->name);
    snprintf(chip->product, sizeof chip->product, "%s", device->product);
    snprintf(chip->socket, sizeof chip->socket, "%s", device->socket);
    list->with_role[role_of(chip)]++;
}

static icekeys_status refuse_forbidden(struct ik_error *error)
{
    return ik_fail(error, ICEKEYS_ERROR_PERMISSION,
                   "no permission to open an FTDI device that may be the board: install the udev "
                   "rule with \"make udev\", then plug the board in again");
}

static icekeys_status choose_only_candidate(struct flash_target *target,
                                            const struct chip_list *list, const char *board,
                                            enum role role, struct ik_error *error)
{
    int count = list->with_role[role];
    if (list->with_role[FORBIDDEN] > 0)
        return refuse_forbidden(error);
    if (count > 1 || (role == LATTICE_KIT && list->with_role[HX8K_LINK] > 1))
        return ik_fail(
            error, ICEKEYS_ERROR_ARGUMENT,
            "several boards could be the %s: name its FT2232H from \"icekeys list\" with --device",
            board);
    if (count == 0 || (role == LATTICE_KIT && list->with_role[HX8K_LINK] == 0))
        return ik_fail(
            error, ICEKEYS_ERROR_NOT_FOUND,
            "no device on USB is recognised as the %s: plug it in, or name its FT2232H from "
            "\"icekeys list\" with --device",
            board);
    for (int i = 0; i < list->count; i++)
        if (role_of(&list->chips[i]) == role)
            *target = list->chips[i];
    return ICEKEYS_OK;
}

static icekeys_status find_named(struct flash_target *target, const struct chip_list *list,
                                 const char *named, struct ik_error *error)
{
    int matches = 0;
    for (const struct flash_target *chip = list->chips; chip < list->chips + list->count; chip++) {
        char address[32];
        snprintf(address, sizeof address, "usb:%d.%d", chip->bus, chip->address);
        if (strcmp(named, chip->name) == 0 || strcmp(named, chip->socket) == 0 ||
            strcmp(named, address) == 0) {
            *target = *chip;
            matches++;
        }
    }
    if (matches > 1)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "%d boards are called \"%s\": name one by its port from \"icekeys list\"",
                       matches, named);
    if (matches == 0 ? list->with_role[FORBIDDEN] > 0 : !target->accessible)
        return refuse_forbidden(error);
    if (matches == 0)
        return ik_fail(error, ICEKEYS_ERROR_NOT_FOUND,
                       "no board is called \"%s\": name one from \"icekeys list\"", named);
    return ICEKEYS_OK;
}

icekeys_status choose_flash_target(struct flash_target *target, const char *board,
                                   const char *named, struct ik_error *error)
{
    struct chip_list list = {.count = 0};
    int listed = icekeys_list(count_chip, &list);
    if (listed < 0)
        return ik_fail(error, (icekeys_status)listed, "%s", icekeys_error(NULL));
    enum role wanted =
        strcmp(board, "hx8k") == 0 || strcmp(board, "head") == 0 ? LATTICE_KIT : ICEBREAKER;
    if (!named)
        return choose_only_candidate(target, &list, board, wanted, error);

    IK_TRY(find_named(target, &list, named, error));
    enum role role = role_of(target);
    if (role == HX8K_LINK && wanted == LATTICE_KIT)
        return choose_only_candidate(target, &list, board, wanted, error);
    if (role != wanted && role != UNKNOWN)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "%s is \"%s\", which is not %s %s: name another board from \"icekeys list\"",
                       named, target->product, strcmp(board, "head") == 0 ? "a" : "an", board);
    return ICEKEYS_OK;
}
