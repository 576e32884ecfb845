#include "media/decode/orientation.h"

#include "media/decode/ffmpeg_versions.h"

#include <libavcodec/codec_desc.h>
#include <libavutil/display.h>
#include <libavutil/intreadwrite.h>
#include <math.h>
#include <stdbool.h>

static int checked(long orientation)
{
    return orientation >= 1 && orientation <= 8 ? (int)orientation : 0;
}

static int from_matrix(const void *stated)
{
    static const int by_quarter_turns[2][4] = {{1, 6, 3, 8}, {2, 5, 4, 7}};
    int32_t matrix[9];
    memcpy(matrix, stated, sizeof matrix);
    bool is_mirrored = (int64_t)matrix[0] * matrix[4] < (int64_t)matrix[1] * matrix[3];
    av_display_matrix_flip(matrix, is_mirrored, 0);
    double turns = -av_display_rotation_get(matrix) / 90;
    return isfinite(turns) ? by_quarter_turns[is_mirrored][lround(turns) & 3] : 0;
}

// Newer versions of FFmpeg give a photo's EXIF orientation only as the frame's matrix. A video
// codec may attach one to only some of its frames, so that kind is ignored.
static const void *photo_matrix(const AVFrame *frame, enum AVCodecID id)
{
    const AVCodecDescriptor *codec = avcodec_descriptor_get(id);
    const AVFrameSideData *matrix = av_frame_get_side_data(frame, AV_FRAME_DATA_DISPLAYMATRIX);
    return matrix && codec && codec->props & AV_CODEC_PROP_INTRA_ONLY ? matrix->data : NULL;
}

int ik_stated_orientation(const AVFrame *frame, enum AVCodecID codec, const AVStream *stream)
{
    const AVDictionaryEntry *exif = av_dict_get(frame->metadata, "Orientation", NULL, 0);
    int stated = exif ? checked(strtol(exif->value, NULL, 10)) : 0;
    const void *matrix = stream ? ik_stream_display_matrix(stream) : NULL;
    if (!matrix)
        matrix = photo_matrix(frame, codec);
    return !stated && matrix ? from_matrix(matrix) : stated;
}

static size_t number_at(const uint8_t *exif, size_t at, size_t bytes)
{
    size_t number = 0;
    for (size_t i = 0; i < bytes; i++)
        number = number << 8 | exif[at + (exif[0] == 'M' ? i : bytes - 1 - i)];
    return number;
}

static int from_exif(const uint8_t *exif, size_t length)
{
    enum { HEADER = 8, ENTRY = 12, VALUE = 8, ORIENTATION_TAG = 0x112 };
    size_t at = length >= HEADER ? number_at(exif, 4, 4) + 2 : SIZE_MAX;
    for (size_t left = at <= length ? number_at(exif, at - 2, 2) : 0;
         left > 0 && at + ENTRY <= length; left--, at += ENTRY)
        if (number_at(exif, at, 2) == ORIENTATION_TAG)
            return checked((long)number_at(exif, at + VALUE, 2));
    return 0;
}

int ik_png_orientation(const AVPacket *packet)
{
    enum { SIGNATURE = 8, CHUNK_FRAME = 12 };
    size_t size = (size_t)packet->size;
    for (size_t at = SIGNATURE, length = 0; at + CHUNK_FRAME <= size; at += CHUNK_FRAME + length) {
        length = AV_RB32(packet->data + at);
        if (length > size - at - CHUNK_FRAME)
            break;
        if (memcmp(packet->data + at + 4, "eXIf", 4) == 0)
            return from_exif(packet->data + at + 8, length);
    }
    return 0;
}
