#include "media/decode/background.h"

#include "base/threads.h"

#include <fcntl.h>

enum { ABANDONMENT_CHECK_NS = 50000000 };

static pthread_mutex_t large_picture_lock = PTHREAD_MUTEX_INITIALIZER;

static _Thread_local const struct ik_background *current;
static _Thread_local bool has_large_picture;

void ik_background_enter(const struct ik_background *background)
{
    current = background;
}

bool ik_background_give_up_turn(void)
{
    bool had_turn = has_large_picture;
    if (had_turn)
        pthread_mutex_unlock(&large_picture_lock);
    has_large_picture = false;
    return had_turn;
}

void ik_background_leave(void)
{
    ik_background_give_up_turn();
    current = NULL;
}

int ik_background_folder(void)
{
    return current ? current->folder : AT_FDCWD;
}

bool ik_background_is_abandoned(void)
{
    return current && current->is_abandoned;
}

bool ik_background_admit(int64_t pixels)
{
    while (current && pixels > IK_LARGE_PICTURE_PIXELS && !has_large_picture &&
           !current->is_abandoned) {
        const struct timespec until = ik_deadline_in(ABANDONMENT_CHECK_NS);
        has_large_picture = pthread_mutex_timedlock(&large_picture_lock, &until) == 0;
    }
    return !ik_background_is_abandoned();
}
