#include "media/play/context.h"

struct ik_error *ik_media_thread_error(void)
{
    static _Thread_local struct ik_error error;
    return &error;
}
