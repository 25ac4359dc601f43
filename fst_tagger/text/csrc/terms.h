/* The user's own words, and how they are found in raw text. text/terms.py explains the walk. */
#ifndef FST_TERMS_H
#define FST_TERMS_H

#include "known_words.h"

/* An own word in normal form, or a beginning of one at which a step may end. */
typedef struct {
    u32 start, length, hash;
    u32 number : 31;    /* the word's place in the user's list, from 1. 0 for a mere beginning */
    u32 before_gap : 1; /* whether some word goes on with a space */
} Term;

enum { PAIR_BITS = 20 };

typedef struct Terms {
    /* The normal form of `text` after fst_join_words. It lasts until the next use. */
    fst_string (*key_of)(Splitter *splitter, fst_string text);
    const char *text;
    Term *slots;
    size_t slot_count, most_gaps;
    int starts_with_mark;           /* whether a word starts as `, and` does */
    u64 pairs[1 << PAIR_BITS >> 6]; /* a bit for the first two steps of each word that starts with letters */
} Terms;

static inline int is_plain_letter(u8 c) { return (u32)(c | 32) - 'a' < 26; }

/* How many slots a word may take. Give the table more than the sum. */
size_t fst_term_slots(fst_string word);
/* The word lies in terms->text, and 8 readable bytes follow it. Of equal words the last one counts. */
void fst_add_term(Terms *terms, fst_string word, u32 number);
/* The number of a word in normal form, else 0. */
u32 fst_term_number(const Terms *terms, fst_string word);

/* Of two plain words or marks, by their word_product. A `second` of 0 stands for a gap and then anything. */
static inline u64 pair_bit(u64 first, u64 second) { return (5 * first + second) >> (64 - PAIR_BITS); }
static inline int may_start_term(const u64 *pairs, u64 first, u64 second) {
    u64 bit = pair_bit(first, second);
    return pairs[bit >> 6] >> (bit & 63) & 1;
}

typedef struct {
    u32 end;   /* of the longest own word, else 0 */
    u32 reach; /* how far the text begins one. It is past the text's end if more text could matter */
    u8 is_spaced, is_divided; /* whether the word has a gap, and one that is not a single space */
} TermWalk;

/* The text needs no padding. A gap may hold one line end if the text `wraps`, and else none. */
TermWalk fst_walk_terms(Splitter *splitter, U8s text, size_t start, int wraps);
/* Whether a term may go on past a place that follows white space, whatever came before. */
int fst_term_may_span(Splitter *splitter, U8s text, size_t place, int wraps);
/* Copies a token with one space for each gap, and returns the length, which is no greater. */
size_t fst_join_words(Splitter *splitter, u8 *out, fst_string token);

#endif
