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

/* A sieve spares most walks. It has bits for the first steps of each word, and knows a step by its filter_slot. */
enum { STEPS = 1 << FILTER_BITS, NO_STEP = STEPS, SIEVE_SIZE = STEPS };
/* What a first step may be: of any word, the first word of a term, and a whole word. */
enum { STARTS_WORD = 1, STARTS_TERM = 2, IS_WORD = 4 };
/* The first byte of the accented letters from U+00C0 to U+00FF. Such a character is its own normal form. */
enum { LATIN_LEAD = 0xC3 };
/* Dashes and quotes are as common, so the sieve knows their normal forms. */
enum { FIRST_SIGN = 0x2010, SIGNS = 16 };
static inline int is_sign(const u8 *at) { return at[0] == 0xE2 && at[1] == 0x80 && at[2] >> 4 == 9; }

enum { MARK_BITS = 12 };

typedef struct Terms {
    /* The normal form of `text` after fst_join_words. It lasts until the next use. */
    fst_string (*key_of)(Splitter *splitter, fst_string text);
    const char *text;
    Term *slots;
    size_t slot_count, most_gaps;
    int starts_with_mark; /* whether a word starts as `, and` does */
    u16 signs[SIGNS];     /* each as a step, in normal form */
    u8 firsts[STEPS];
    u64 sieve[SIEVE_SIZE];
    u64 marks[1 << MARK_BITS]; /* by hash, a bit for each word and one for each beginning. They stay in the cache */
} Terms;

static inline int is_plain_letter(u8 c) { return (u32)(c | 32) - 'a' < 26; }

/* How many slots a word may take. Give the table more than the sum. */
size_t fst_term_slots(fst_string word);
/* The word lies in terms->text, and 8 readable bytes follow it. Of equal words the last one counts. */
void fst_add_term(Terms *terms, fst_string word, u32 number);
/* Tells the sieve the normal form of FIRST_SIGN + `sign`. */
void fst_set_sign(Terms *terms, size_t sign, fst_string normal);
/* The number of a word in normal form, else 0. */
u32 fst_term_number(const Terms *terms, fst_string word);

/* Two steps have two bits in one of the sieve's numbers. With one, every thirtieth pair would pass by chance. */
static inline size_t sieve_place(size_t first, size_t second) { return (first + second) % SIEVE_SIZE; }
static inline u64 pair_bits(size_t first) { return (u64)1 << (first & 63) | (u64)1 << (first >> 6 & 63); }

static inline int may_follow(const u64 *sieve, size_t first, size_t second) {
    const u64 bits = sieve[sieve_place(first, second)];
    return (int)(bits >> (first & 63) & bits >> (first >> 6 & 63) & 1);
}

/* `second` may follow this if a word has just the two steps. */
static inline size_t before_last(size_t first) { return first ^ 0x1555; }

/* Two steps as one, which a third may follow. */
static inline size_t two_steps(size_t first, size_t second) { return (first * 5 + second * 3 + 1) % STEPS; }

typedef struct {
    u32 end;   /* of the longest own word, else 0 */
    u32 reach; /* how far the text begins one. It is past the text's end if more text could matter */
    u32 is_spaced, is_divided; /* whether the word has a gap, and one that is not a single space */
} TermWalk;

/* The text needs no padding. A gap may hold one line end if the text `wraps`, and else none.
 * The walk's `reach` may be too great. */
TermWalk fst_walk_terms(Splitter *splitter, U8s text, size_t start, int wraps);
/* Whether a term may go on past a place that follows white space, whatever came before. */
int fst_term_may_span(Splitter *splitter, U8s text, size_t place, int wraps);
/* Copies a token with one space for each gap, and returns the length, which is no greater. */
size_t fst_join_words(Splitter *splitter, u8 *out, fst_string token);

#endif
