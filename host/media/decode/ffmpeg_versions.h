// The calls that differ between the versions of FFmpeg that docs/install.md lists.
#ifndef IK_MEDIA_DECODE_FFMPEG_VERSIONS_H
#define IK_MEDIA_DECODE_FFMPEG_VERSIONS_H

#include <libavformat/avformat.h>

// Returns the frame's duration in its stream's time base, or 0 if that is unknown.
static inline int64_t ik_frame_duration(const AVFrame *frame)
{
#if LIBAVUTIL_VERSION_MAJOR >= 58 // FFmpeg 6.0
    return frame->duration;
#else
    return frame->pkt_duration;
#endif
}

// Returns the matrix by which the container rotates or mirrors the stream, or NULL.
static inline const void *ik_stream_display_matrix(const AVStream *stream)
{
#if LIBAVFORMAT_VERSION_INT >= AV_VERSION_INT(60, 16, 100) // FFmpeg 6.1
    const AVCodecParameters *codec = stream->codecpar;
    const AVPacketSideData *matrix = av_packet_side_data_get(
        codec->coded_side_data, codec->nb_coded_side_data, AV_PKT_DATA_DISPLAYMATRIX);
    return matrix ? matrix->data : NULL;
#else
    return av_stream_get_side_data(stream, AV_PKT_DATA_DISPLAYMATRIX, NULL);
#endif
}

#endif
