/* The marks that start a list's item or a line of Markdown. */
#ifndef FST_LINE_MARKS_H
#define FST_LINE_MARKS_H

#include "known_words.h"

/* What a chunk means at the start of a line or of a sentence. text/line_marks.py explains each. */
typedef enum { MARK_NONE, MARK_DOUBTFUL, MARK_ITEM, MARK_LINE } Mark;

/* A quick test that most chunks fail. */
extern const u8 fst_ends_mark[256];
static inline int may_be_mark(const u8 *at, const u8 *end) { return fst_ends_mark[end[-1]] | (*at == '`') | (*at == '~'); }

Mark fst_mark_of(const KnownWords *known, const u8 *at, const u8 *end, int is_at_margin);

#endif
