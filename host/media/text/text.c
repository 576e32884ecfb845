#include "media/text/text.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

enum { MOST_BYTES = 65536 };

bool ik_is_invisible(int32_t code)
{
    return (code >= 0x200C && code <= 0x200F) || (code >= 0x202A && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069);
}

bool ik_is_combining(int32_t code)
{
    utf8proc_category_t category = utf8proc_category(code);
    return category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_ME;
}

// True for characters that are dropped, such as the selectors of an emoji's style and skin tone.
static bool is_needless(int32_t code)
{
    return (utf8proc_get_property(code)->ignorable && !ik_is_invisible(code)) ||
           (code >= 0x1F3FB && code <= 0x1F3FF) || code == '\r';
}

static size_t tidy(int32_t *codes, size_t length, bool is_padded)
{
    size_t kept = 0;
    for (size_t i = 0; i < length; i++) {
        int32_t code = codes[i] != '\n' && codes[i] <= ' ' ? ' ' : codes[i];
        bool follows_word = kept > 0 && codes[kept - 1] > ' ' && codes[kept - 1] != IK_FIGURE_SPACE;
        if (is_needless(codes[i]) || (code == ' ' && !follows_word && !is_padded))
            continue;
        if (code == '\n' && kept > 0 && codes[kept - 1] == ' ') {
            codes[kept - 1] = IK_FIGURE_SPACE;
            kept -= !is_padded;
        }
        codes[kept++] = code == ' ' && !follows_word ? IK_FIGURE_SPACE : code;
    }
    if (is_padded && kept > 0 && codes[kept - 1] == ' ')
        codes[kept - 1] = IK_FIGURE_SPACE;
    while (kept > 0 && codes[kept - 1] <= ' ')
        kept--;
    return kept;
}

static bool find_forms(struct ik_text *text)
{
    FriBidiStrIndex length = (FriBidiStrIndex)text->length;
    FriBidiArabicProp *joining = calloc(text->length, sizeof joining[0]);
    text->forms = calloc(text->length, sizeof text->forms[0]);
    bool done = joining && text->forms;
    if (done) {
        memcpy(text->forms, text->codes, text->length * sizeof text->forms[0]);
        fribidi_get_joining_types(text->forms, length, joining);
        fribidi_join_arabic(text->directions, length, text->levels, joining);
        fribidi_shape(FRIBIDI_FLAG_SHAPE_MIRRORING | FRIBIDI_FLAGS_ARABIC, text->levels, length,
                      joining, text->forms);
    }
    free(joining);
    return done;
}

// Each line of the label is a paragraph, with a direction of its own. False if memory ran out.
static bool find_directions(struct ik_text *text)
{
    const FriBidiChar *codes = (const FriBidiChar *)text->codes;
    bool any_from_the_right = false;
    for (size_t i = 0; i < text->length; i++)
        any_from_the_right |= FRIBIDI_IS_RTL(fribidi_get_bidi_type(codes[i])) != 0;
    if (!any_from_the_right)
        return true;

    text->directions = calloc(text->length, sizeof text->directions[0]);
    text->levels = calloc(text->length, sizeof text->levels[0]);
    FriBidiBracketType *brackets = calloc(text->length, sizeof brackets[0]);
    bool done = text->directions && text->levels && brackets;
    for (size_t start = 0, end = 0; done && start < text->length; start = ++end) {
        while (end < text->length && codes[end] != '\n')
            end++;
        FriBidiStrIndex count = (FriBidiStrIndex)(end - start);
        FriBidiParType direction = FRIBIDI_PAR_ON;
        fribidi_get_bidi_types(codes + start, count, text->directions + start);
        fribidi_get_bracket_types(codes + start, count, text->directions + start, brackets);
        done = fribidi_get_par_embedding_levels_ex(text->directions + start, brackets, count,
                                                   &direction, text->levels + start) != 0;
        text->begins_at_the_right |= start == 0 && direction == FRIBIDI_PAR_RTL;
    }
    free(brackets);
    return done && find_forms(text);
}

icekeys_status ik_text_init(struct ik_text *text, const char *utf8, bool is_padded,
                            struct ik_error *error)
{
    const utf8proc_option_t options = UTF8PROC_STABLE | UTF8PROC_COMPOSE;
    *text = (struct ik_text){.is_padded = is_padded};
    size_t bytes = strlen(utf8), room = 4 * bytes + 1;
    if (bytes > MOST_BYTES)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "the label is over 64 KiB: shorten it");
    text->codes = calloc(room, sizeof text->codes[0]);
    if (!text->codes)
        return ik_fail_memory(error);

    utf8proc_ssize_t length = utf8proc_decompose((const uint8_t *)utf8, (utf8proc_ssize_t)bytes,
                                                 text->codes, (utf8proc_ssize_t)room, options);
    if (length >= 0)
        length = utf8proc_normalize_utf32(text->codes, length, options);
    if (length < 0)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "the label is not valid UTF-8: convert it");
    text->length = tidy(text->codes, (size_t)length, is_padded);
    return find_directions(text) ? ICEKEYS_OK : ik_fail_memory(error);
}

void ik_text_release(struct ik_text *text)
{
    free(text->codes);
    free(text->directions);
    free(text->levels);
    free(text->forms);
    *text = (struct ik_text){.length = 0};
}

static bool is_digit(int32_t code)
{
    return utf8proc_category(code) == UTF8PROC_CATEGORY_ND;
}

static bool is_letter(int32_t code)
{
    utf8proc_category_t category = utf8proc_category(code);
    return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO;
}

static bool is_one_of(int32_t code, const char *characters)
{
    return code > 0 && code < 0x80 && strchr(characters, code);
}

enum ik_break ik_text_break_at(const struct ik_text *text, size_t at)
{
    int32_t before = text->codes[at - 1], after = text->codes[at];
    bool is_within_word =
        at >= 2 && (is_letter(text->codes[at - 2]) || is_digit(text->codes[at - 2]));
    if (ik_is_combining(after) || ik_is_invisible(after) || before == ' ')
        return IK_NO_BREAK;
    // A dash at the start of a word is a minus sign, so no break follows it. Chinese and Japanese
    // can break without a space.
    if (after == ' ' || (is_within_word && is_one_of(before, "-/")) ||
        (is_letter(after) && utf8proc_charwidth(after) == 2) ||
        (utf8proc_charwidth(before) == 2 && (is_letter(after) || is_digit(after))))
        return IK_BETWEEN_WORDS;
    if ((is_letter(before) && is_digit(after)) ||
        (utf8proc_islower(before) && utf8proc_isupper(after) &&
         !is_digit(text->codes[at - 1 - (at >= 2)])) ||
        (is_within_word && is_one_of(before, "_+&\\")) ||
        (is_within_word && is_one_of(before, ".,:") && is_letter(after)))
        return IK_AT_A_SEAM;
    return IK_INSIDE_A_WORD;
}

void ik_text_reorder(const struct ik_text *text, size_t start, size_t end, FriBidiStrIndex *order)
{
    for (size_t i = start; i < end; i++)
        order[i] = (FriBidiStrIndex)i;
    // The paragraph's direction matters only for blanks at the end, which keep their level here.
    if (text->levels && end > start) {
        FriBidiParType direction = text->levels[end - 1] % 2 ? FRIBIDI_PAR_RTL : FRIBIDI_PAR_LTR;
        FriBidiLevel ignored =
            fribidi_reorder_line(0, text->directions, (FriBidiStrIndex)(end - start),
                                 (FriBidiStrIndex)start, direction, text->levels, NULL, order);
        (void)ignored;
    }
}
