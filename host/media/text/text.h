// A label's characters, made ready for setting.
#ifndef IK_MEDIA_TEXT_TEXT_H
#define IK_MEDIA_TEXT_TEXT_H

#include "base/error.h"

#include <fribidi.h>

// A blank as wide as a digit.
enum { IK_FIGURE_SPACE = 0x2007 };

struct ik_text {
    int32_t *codes; // Composed. Words have one space between them, and lines a '\n'.
    size_t length;
    bool is_padded;

    // Only if some of it runs from right to left.
    FriBidiCharType *directions;
    FriBidiLevel *levels;
    FriBidiChar *forms; // Joined and mirrored, for the fonts that cannot do so themselves.
    bool begins_at_the_right;
};

// If it `is_padded`, all further spaces are kept, as figure spaces. Release it even on failure.
icekeys_status ik_text_init(struct ik_text *text, const char *utf8, bool is_padded,
                            struct ik_error *error);
void ik_text_release(struct ik_text *text);

// True for what only steers the joining or direction of its neighbours.
bool ik_is_invisible(int32_t code);
bool ik_is_combining(int32_t code);

// How well a line can end before the character at `at`, from best to worst.
enum ik_break { IK_BETWEEN_WORDS, IK_AT_A_SEAM, IK_INSIDE_A_WORD, IK_NO_BREAK };
enum ik_break ik_text_break_at(const struct ik_text *text, size_t at);

// Fills `order` with the places of a line's characters, from left to right. It has room for all
// of the text, and is indexed as that is.
void ik_text_reorder(const struct ik_text *text, size_t start, size_t end, FriBidiStrIndex *order);

#endif
