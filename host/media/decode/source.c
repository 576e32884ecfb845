#include "media/decode/source.h"

icekeys_status ik_refuse_as_too_large(const struct ik_input *input, struct ik_error *error)
{
    return ik_fail(error, ICEKEYS_ERROR_FILE, "%s has over %d megapixels: scale it down",
                   input->name, IK_MOST_PIXELS / 1000000);
}
