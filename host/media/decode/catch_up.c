#include "media/decode/catch_up.h"

#include "base/util.h"

// Smaller video is late only when the computer has paused, and then catches up by itself.
enum { FEWEST_PIXELS = 640 * 360 };
enum { LATE_US = 100000, LATE_ENOUGH_TO_LOSE_THE_END_US = 500000 };

static AVPacket **place(struct ik_catch_up *catch_up, size_t index)
{
    return &catch_up->ahead[(catch_up->first + index) % IK_MOST_PACKETS_AHEAD];
}

static void remove_packets(struct ik_catch_up *catch_up, size_t count)
{
    for (size_t i = 0; i < count; i++)
        av_packet_free(place(catch_up, i));
    catch_up->first += count;
    catch_up->count -= count;
    catch_up->packets_used += (int)count;
}

// Reads up to the packet that is due. Returns how many packets before a key frame can be left out.
static size_t read_ahead(struct ik_catch_up *catch_up, struct ik_demuxer *demuxer, uint64_t due)
{
    size_t needless = 0;
    while (catch_up->count < IK_MIN(due, IK_MOST_PACKETS_AHEAD) && !catch_up->ending) {
        AVPacket *packet = av_packet_alloc();
        catch_up->ending = packet ? ik_demuxer_read(demuxer, packet) : AVERROR(ENOMEM);
        if (catch_up->ending) {
            av_packet_free(&packet);
            break;
        }
        if (packet->flags & AV_PKT_FLAG_KEY)
            needless = catch_up->count;
        *place(catch_up, catch_up->count++) = packet;
    }
    return needless;
}

// One pause of the computer adds delay once. Only slow decoding adds it window after window.
static bool is_falling_behind(struct ik_catch_up *catch_up, uint64_t late_us)
{
    enum { WINDOW_FRAMES = 4 };
    if (++catch_up->frames % WINDOW_FRAMES == 0) {
        catch_up->losing_windows =
            late_us > catch_up->window_late_us ? catch_up->losing_windows + 1 : 0;
        catch_up->window_late_us = late_us;
    }
    return catch_up->losing_windows > 2;
}

void ik_catch_up_adjust(struct ik_catch_up *catch_up, struct ik_demuxer *demuxer,
                        AVCodecContext *decoder, uint64_t late_us, uint64_t frame_us)
{
    catch_up->packets_used = 0;
    // Reading ahead in a pipe would wait for its writer.
    bool may_skip = demuxer->stream && demuxer->input->seekable &&
                    decoder->width * decoder->height >= FEWEST_PIXELS &&
                    demuxer->codec != AV_CODEC_ID_GIF && demuxer->codec != AV_CODEC_ID_APNG;
    catch_up->is_on = may_skip && late_us >= (catch_up->is_on ? 1 : LATE_US);
    decoder->skip_frame = catch_up->is_on ? AVDISCARD_NONREF : AVDISCARD_DEFAULT;
    decoder->skip_loop_filter = catch_up->is_on ? AVDISCARD_ALL : AVDISCARD_DEFAULT;
    bool is_hopeless =
        is_falling_behind(catch_up, late_us) && late_us >= LATE_ENOUGH_TO_LOSE_THE_END_US;
    if (!catch_up->is_on || late_us < LATE_US)
        return;

    size_t needless = read_ahead(catch_up, demuxer, late_us / IK_MAX(frame_us, 1));
    remove_packets(catch_up, needless);
    if (needless > 0)
        avcodec_flush_buffers(decoder);
    else if (catch_up->ending == AVERROR_EOF && is_hopeless)
        remove_packets(catch_up, catch_up->count);
}

int ik_catch_up_read(struct ik_catch_up *catch_up, struct ik_demuxer *demuxer, AVPacket *packet)
{
    if (catch_up->count > 0) {
        av_packet_move_ref(packet, *place(catch_up, 0));
        remove_packets(catch_up, 1);
        return 0;
    }
    int result = catch_up->ending ? catch_up->ending : ik_demuxer_read(demuxer, packet);
    catch_up->ending = 0;
    catch_up->packets_used += result >= 0;
    return result;
}

int ik_catch_up_skipped(const struct ik_catch_up *catch_up)
{
    return catch_up->is_on ? IK_MAX(catch_up->packets_used - 1, 0) : 0;
}

void ik_catch_up_release(struct ik_catch_up *catch_up)
{
    remove_packets(catch_up, catch_up->count);
}
