#include "media/decode/decoder.h"

#include "media/decode/cut_off.h"
#include "media/decode/signature.h"

static int decode(struct ik_decoder *decoder, uint64_t late_us)
{
    av_frame_unref(decoder->picture.frame);
    decoder->picture = (struct ik_picture){.frame = decoder->picture.frame,
                                           .orientation = 1,
                                           .timed = true,
                                           .duration_us = IK_DEFAULT_DURATION_US,
                                           .late_us = late_us};
    return decoder->source->next(decoder->state, &decoder->picture, &decoder->failure);
}

void ik_decoder_stop(struct ik_decoder *decoder)
{
    if (decoder->state)
        decoder->source->close(decoder->state);
    free(decoder->state);
    decoder->state = NULL;
}

// Opens the input with this source, and decodes the first frame.
static int start_with(struct ik_decoder *decoder, const struct ik_source *source)
{
    decoder->source = source;
    decoder->state = calloc(1, source->size);
    if (!decoder->state)
        return ik_fail_memory(&decoder->failure);
    IK_TRY(source->open(decoder->state, &decoder->input, &decoder->failure));
    return decode(decoder, 0);
}

static int choose_and_start(struct ik_decoder *decoder)
{
    static const struct ik_source *const sources[] = {
        [IK_OTHER_FILE] = &ik_ffmpeg_source, [IK_XBM] = &ik_ffmpeg_source,
        [IK_SVG] = &ik_svg_source,           [IK_ANIMATED_WEBP] = &ik_webp_source,
        [IK_HEIF] = &ik_heif_source,         [IK_PIXBUF_FILE] = &ik_pixbuf_source,
    };
    struct ik_input *input = &decoder->input;
    IK_TRY(ik_input_begin(input, &decoder->failure));
    const struct ik_source *source =
        sources[input->reading.raw_width > 0 ? IK_OTHER_FILE : ik_file_kind_of(input)];
    if (source != &ik_ffmpeg_source && ik_is_cut_off(input, NULL))
        return ik_refuse_as_cut_off(input, &decoder->failure);
    int outcome = start_with(decoder, source);
    if (outcome > 0 || source != &ik_pixbuf_source || ik_input_seek(input, 0, SEEK_SET) < 0)
        return outcome;

    // FFmpeg reads some files that gdk-pixbuf refuses, such as a TIFF with floating-point samples.
    const struct ik_error first_failure = decoder->failure;
    ik_decoder_stop(decoder);
    if (start_with(decoder, &ik_ffmpeg_source) > 0)
        return 1;
    decoder->failure = first_failure;
    return outcome;
}

void ik_decoder_next(struct ik_decoder *decoder, uint64_t late_us)
{
    decoder->outcome = decoder->state ? decode(decoder, late_us) : choose_and_start(decoder);
}
