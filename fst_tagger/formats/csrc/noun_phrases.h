/* Where the noun phrases are, in a column of chunk labels. chunks_of in formats/iob.py is the twin. */
#ifndef FST_NOUN_PHRASES_H
#define FST_NOUN_PHRASES_H

#include "../../csrc/column.h"

typedef struct { size_t first, stop; } Phrase; /* in tokens; `stop` is after its last */

/* What the label says of its word's place in a noun phrase: B, I and so on. Else 0. */
static inline char noun_phrase_position(const Column *labels, size_t i) {
    fst_string label = value_at(labels, i);
    static const char positions[256] = {['B'] = 'B', ['I'] = 'I', ['E'] = 'E', ['S'] = 'S', ['L'] = 'L', ['U'] = 'U'};
    return label.length == 4 && !memcmp(label.start + 1, "-NP", 3) ? positions[(u8)*label.start] : 0;
}

/* Moves `phrase` to the first noun phrase from its `stop` on. Returns 0 if none comes before `sentence_end`. */
static inline int next_noun_phrase(const Column *labels, size_t sentence_end, Phrase *phrase) {
    char position = 0;
    while (!position && phrase->stop < sentence_end) position = noun_phrase_position(labels, phrase->first = phrase->stop++);
    if (!position) return 0;
    for (; (position == 'B' || position == 'I') && phrase->stop < sentence_end; phrase->stop++) {
        position = noun_phrase_position(labels, phrase->stop);
        if (position != 'I' && position != 'E' && position != 'L') break;
    }
    return 1;
}

#endif
