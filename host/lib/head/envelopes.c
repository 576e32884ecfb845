#include "lib/head/envelopes.h"

#include "base/util.h"
#include "generated/protocol.h"
#include "lib/link/crc32.h"
#include "lib/link/framing.h"

#include <string.h>

size_t ik_frame_envelope(uint8_t *envelope, unsigned kind, unsigned ribbon, const uint8_t *payload,
                         size_t length)
{
    size_t crc_at = IK_ENVELOPE_HEADER + length;
    envelope[0] = IK_ENVELOPE_SYNC;
    envelope[1] = (uint8_t)(kind << 4 | ribbon);
    envelope[2] = (uint8_t)(length - 1);
    memcpy(envelope + IK_ENVELOPE_HEADER, payload, length);
    ik_store_le(envelope + crc_at, ik_crc32(envelope + 1, crc_at - 1), 4);
    return crc_at + 4;
}

int ik_sort_report_byte(struct ik_report_sorter *sorter, uint8_t *byte)
{
    if (sorter->taken == 0) {
        if (*byte != IK_REPORT_SYNC && *byte >> 4 != IK_TILE_REPORT_SYNC)
            return IK_FROM_NOWHERE;
        sorter->source = *byte == IK_REPORT_SYNC ? IK_FROM_HEAD : *byte & 0x0F;
        sorter->length = IK_REPORT_OVERHEAD;
        *byte = IK_REPORT_SYNC;
    } else if (sorter->taken == 1) {
        sorter->length += 4 * (*byte & 0x0FU);
    }
    if (++sorter->taken < sorter->length)
        return sorter->source;

    sorter->taken = 0;
    if (sorter->source != IK_FROM_HEAD)
        *byte ^= (uint8_t)(~(unsigned)sorter->source << 4 | (unsigned)sorter->source);
    return sorter->source;
}
