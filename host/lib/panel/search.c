#include "lib/panel/search.h"

#include <poll.h>
#include <string.h>

static void *run(void *argument)
{
    struct ik_search *search = argument;
    struct ik_link *link = search->link;
    while (!search->found && poll(NULL, 0, IK_SEARCH_EVERY_MS) <= 0 && !link->abandoned) {
        struct ik_error ignored;
        search->found = link->usb->ops->reopen(link->usb, &ignored) == ICEKEYS_OK &&
                        !link->abandoned && ik_link_start(link, &ignored) == ICEKEYS_OK;
    }
    return NULL;
}

icekeys_status ik_search_begin(struct ik_search *search, struct ik_link *link,
                               struct ik_error *error)
{
    search->link = link;
    search->found = false;
    int result = pthread_create(&search->thread, NULL, run, search);
    search->is_running = result == 0;
    if (result != 0)
        return ik_fail(error, ICEKEYS_ERROR_SYSTEM, "cannot start a thread: %s", strerror(result));
    return ICEKEYS_OK;
}

bool ik_search_succeeds(struct ik_search *search)
{
    if (!search->is_running || !search->found)
        return false;
    ik_search_end(search);
    return true;
}

void ik_search_end(struct ik_search *search)
{
    if (search->is_running)
        pthread_join(search->thread, NULL);
    search->is_running = false;
}
