// Prepares a label's characters for layout: normalises them, tidies their white space, and finds
// their direction and the possible line breaks.
#ifndef IK_MEDIA_TEXT_TEXT_H
#define IK_MEDIA_TEXT_TEXT_H

#include "base/error.h"

#include <fribidi.h>

// A blank as wide as a digit.
enum { IK_FIGURE_SPACE = 0x2007 };

struct ik_text {
    int32_t *codes; // Code points in NFC. One space separates words, and '\n' separates lines.
    size_t length;
    bool is_padded;

    // These are set only if some of the text runs from right to left.
    FriBidiCharType *directions;
    FriBidiLevel *levels;
    FriBidiChar *forms; // Joined and mirrored, for the fonts that cannot do so themselves.
    bool begins_at_the_right;
};

// With `is_padded`, leading, trailing and repeated spaces are kept, as figure spaces. Release the
// text even on failure.
icekeys_status ik_text_init(struct ik_text *text, const char *utf8, bool is_padded,
                            struct ik_error *error);
void ik_text_release(struct ik_text *text);

// True for a character that only controls the joining or direction of its neighbours.
bool ik_is_invisible(int32_t code);
bool ik_is_combining(int32_t code);

// How good a line break before the character at `at` would be, from best to worst. A seam is a
// natural joint within a word, such as a change from letters to digits.
enum ik_break { IK_BETWEEN_WORDS, IK_AT_A_SEAM, IK_INSIDE_A_WORD, IK_NO_BREAK };
enum ik_break ik_text_break_at(const struct ik_text *text, size_t at);

// Fills `order[start]` to `order[end - 1]` with the indices of a line's characters, from left to
// right. `order` must have room for the whole text.
void ik_text_reorder(const struct ik_text *text, size_t start, size_t end, FriBidiStrIndex *order);

#endif
