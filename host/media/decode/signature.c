#include "media/decode/signature.h"

#include "base/util.h"

#include <ctype.h>
#include <libavutil/intreadwrite.h>
#include <string.h>

struct head {
    const uint8_t *bytes;
    size_t count;
};

static struct head head_of(const struct ik_input *input)
{
    return (struct head){input->buffer + input->next, input->end - input->next};
}

static bool has_bytes_at(struct head head, size_t offset, const char *bytes, size_t count)
{
    return head.count >= offset + count && memcmp(head.bytes + offset, bytes, count) == 0;
}

#define HAS_AT(offset, literal) has_bytes_at(head, offset, literal, sizeof(literal) - 1)

static bool contains(struct head head, const char *text)
{
    return memmem(head.bytes, head.count, text, strlen(text)) != NULL;
}

static bool is_text(struct head head)
{
    for (size_t i = 0; i < IK_MIN(head.count, 1024); i++)
        if (head.bytes[i] < ' ' && !isspace(head.bytes[i]))
            return false;
    return true;
}

// Returns the first character that is not white space, or 0 if the input is not text.
static int first_character(struct head head)
{
    size_t at = HAS_AT(0, "\xEF\xBB\xBF") ? 3 : 0;
    while (at < head.count && isspace(head.bytes[at]))
        at++;
    return at < head.count && is_text(head) ? head.bytes[at] : 0;
}

static bool is_web_page(struct head head)
{
    const uint8_t *drawing = memmem(head.bytes, head.count, "<svg", 4);
    head.count = drawing ? (size_t)(drawing - head.bytes) : head.count;
    return contains(head, "<html") || contains(head, "<HTML") || contains(head, "<body");
}

static enum ik_file_kind kind_of_text(struct head head)
{
    if (first_character(head) == '<' && (contains(head, "<svg") || contains(head, ":svg")) &&
        !is_web_page(head))
        return IK_SVG;
    if (contains(head, "/* XPM */"))
        return IK_PIXBUF_FILE;
    bool is_xbm = contains(head, "#define") && contains(head, "_width") &&
                  contains(head, "_height") && contains(head, "_bits");
    return is_xbm ? IK_XBM : IK_OTHER_FILE;
}

static bool is_heif(struct head head)
{
    return HAS_AT(4, "ftyphei") || HAS_AT(4, "ftypmif1") || HAS_AT(4, "ftypavif");
}

static bool is_icon(struct head head)
{
    bool has_entries = head.count > 9 && head.bytes[4] > 0 && head.bytes[5] == 0;
    return ((HAS_AT(0, "\0\0\1\0") || HAS_AT(0, "\0\0\2\0")) && has_entries &&
            !HAS_AT(4, "ftyp")) ||
           HAS_AT(0, "icns");
}

static bool is_netpbm(struct head head)
{
    return head.count >= 2 && head.bytes[0] == 'P' && isdigit(head.bytes[1]);
}

enum ik_file_kind ik_file_kind_of(struct ik_input *input)
{
    enum { LONGEST_SIGNATURE = 34, WEBP_FLAGS = 20, WEBP_ANIMATES = 2, BMP_COMPRESSION = 30 };
    ik_input_peek(input, 2);
    if (is_netpbm(head_of(input)))
        return IK_OTHER_FILE;
    ik_input_peek(input, LONGEST_SIGNATURE);
    int first = first_character(head_of(input));
    if (first == '<' || first == '/' || first == '#') {
        ik_input_peek(input, sizeof input->buffer);
        return kind_of_text(head_of(input));
    }

    struct head head = head_of(input);
    if (HAS_AT(0, "\x1F\x8B\x08"))
        return IK_SVG;
    if (HAS_AT(8, "WEBPVP8X") && head.count > WEBP_FLAGS && head.bytes[WEBP_FLAGS] & WEBP_ANIMATES)
        return IK_ANIMATED_WEBP;
    if (is_heif(head))
        return IK_HEIF;
    if (HAS_AT(0, "II*\0") || HAS_AT(0, "MM\0*") || HAS_AT(0, "II+\0") || HAS_AT(0, "MM\0+"))
        return IK_PIXBUF_FILE;
    bool has_masks = HAS_AT(0, "BM") && HAS_AT(BMP_COMPRESSION, "\3\0\0\0");
    return has_masks || is_icon(head) ? IK_PIXBUF_FILE : IK_OTHER_FILE;
}

static const char *describe_text(struct head head)
{
    if (is_web_page(head))
        return "a web page: save the picture on it, not the page";
    if (contains(head, "git-lfs"))
        return "a pointer of Git LFS: get the picture with \"git lfs pull\"";
    if (contains(head, "0x") && contains(head, "{"))
        return "an array in source code, which states no size: give the picture that it was made "
               "from, or an XBM file";
    if (contains(head, "#EXTM3U") || contains(head, "ffconcat"))
        return "a playlist: name the clips themselves";
    if (first_character(head) == '{')
        return "JSON, such as a Lottie animation: export it as GIF, WebP or SVG";
    return "text: give a picture, or draw it as a label" IK_IF_RAW;
}

bool ik_has_index_at_end(const struct ik_input *input)
{
    struct head head = head_of(input);
    if (!HAS_AT(4, "ftyp"))
        return false;
    for (size_t box = 0; box + 8 <= head.count && !HAS_AT(box + 4, "moov");
         box += IK_MAX(AV_RB32(head.bytes + box), 8))
        if (HAS_AT(box + 4, "mdat"))
            return true;
    return false;
}

const char *ik_describe_unreadable(const struct ik_input *input)
{
    static const struct {
        const char *signature, *description;
    } known[] = {
        {"%PDF", "a PDF document: convert it with \"pdftocairo -svg\""},
        {"%!PS", "PostScript: export it as SVG or PNG"},
        {"\xC5\xD0\xD3\xC6", "PostScript: export it as SVG or PNG"},
        {"PK\3\4", "a ZIP archive, or an office document: unpack it, or export a picture"},
        {"gimp xcf", "a GIMP project: export it as PNG"},
        {"\xD7\xCD\xC6\x9A", "a Windows metafile: export it as SVG or PNG"},
        {"OTTO", "a font: draw a label with it"},
        {"wOF", "a font: draw a label with it"},
        {"\xFF\xFE", "text in UTF-16: save it as UTF-8 if it is an SVG file"},
    };
    struct head head = head_of(input);
    for (size_t i = 0; i < IK_COUNT(known); i++)
        if (has_bytes_at(head, 0, known[i].signature, strlen(known[i].signature)))
            return known[i].description;
    if (HAS_AT(0, "\0\1\0\0\0"))
        return "a font: draw a label with it";
    if (!input->seekable && ik_has_index_at_end(input))
        return "an MP4 file with its index at the end, so it cannot be piped or streamed: name the "
               "file itself, or move the index with \"ffmpeg -c copy -movflags faststart\"";
    if (HAS_AT(4, "ftyp"))
        return "an MP4 file without its index, as an unfinished recording is: copy or export it "
               "again";
    return is_text(head)
               ? describe_text(head)
               : "of a kind that is not read: convert it to PNG, SVG, GIF or MP4" IK_IF_RAW;
}
