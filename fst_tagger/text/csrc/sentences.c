/* Groups the tokens of raw text into sentences. A sentence ends between two chunks, and nothing is
 * remembered from the sentence before. The text is followed by a line end and PADDING spaces. */
#include "sentences.h"

#include "kept_stops.h"
#include "line_marks.h"
#include "missing_spaces.h"
#include "terms.h"
#include "tokens.h"

enum { WINDOW = 64, CUTS_BITS = 10, LONGEST_REMEMBERED = 15, LONGEST_SPEAKER = 4 };

/* What the rules made of a short chunk. They are slow, since the processor cannot predict them, and most
 * chunks that need them, such as `don't`, have been seen before. The table is small, since a miss in the
 * processor's cache costs as much as the rules. */
typedef struct {
    u64 low, high; /* its bytes, their count, and what the rules knew of the chunk before */
    u16 ends;      /* a bit for the end of each token */
    u8 closed, sets_ending, ending;
    u16 open; /* a bit for each place from which an own word might go on past the chunk */
} Cuts;

#define IS_OPEN ((u64)1 << 63) /* in `high`, so that such a chunk is not recalled unchecked */

typedef struct {
    Splitter *splitter;
    Buffer *spans;
    KnownWords *known;
    Cuts *cuts; /* NULL where memory is short */
    const u8 *text;
    size_t count, sentence, line; /* spans so far, and before this sentence and this line */
    Role ending;                  /* of the last token, not counting closers */
    int closed;                   /* whether closers came after it */
    u8 is_line;                   /* whether the sentence ends with its line */
    u8 names;                     /* how many chunks of a name have come that may be a quotation's speaker */
    size_t speaker;               /* the count of spans before that name */
    size_t listed;                /* `sentence` when one last started with a mark that has a period */
    size_t mark;                  /* the count of spans when a chunk was last a mark such as a list's `1.` */
    size_t number;                /* the count of spans when a chunk last ended in a digit */
    u32 period;                   /* where the last token's last character starts */
    /* The rest is for own words. */
    const Terms *terms;
    size_t size;   /* of the text */
    int lines;     /* whether every line end is a sentence end */
    u32 own_end;   /* of the last one, which may lie in a later chunk */
    u32 open;      /* as in Cuts, for the last chunk that was scanned */
    size_t unchecked; /* the last span as a step, if add_words left open whether one starts there; else NO_STEP */
} Grouper;

static int is_final(Role role) { return role >= ROLE_STOP; }
static int is_abbreviated(Role role) { return role >= ROLE_ABBREVIATION && role <= ROLE_TIME; }
static int is_full_stop(Role role) { return role == ROLE_STOP || role == ROLE_NUMBERED; }
static Span *last_span(const Grouper *s) { return (Span *)s->spans->at + s->count - 1; }

/* Room for some more spans, then for a sentence end and for all that one window can hold. Whatever
 * adds spans asks for it first, except add_words, for which the last asking has left enough. */
static Span *room(Grouper *s, size_t more) {
    return fst_reserve(s->splitter->memory, s->spans, (s->count + more + 2 * WINDOW) * sizeof(Span));
}

/* An abbreviation gives its period up to end the sentence, as in the treebank. */
static void finish(Grouper *s) {
    Span *spans = room(s, 0);
    if (!spans || s->count == s->sentence) return;
    Span *last = spans + s->count - 1;
    u32 end = last->start + last->length;
    if (is_abbreviated(s->ending) && !s->closed) {
        last->length = s->period - last->start;
        spans[s->count++] = (Span){s->period, end - s->period};
    }
    spans[s->count++] = (Span){end, 0};
    s->sentence = s->count;
    s->ending = ROLE_PLAIN;
    s->is_line = s->names = 0;
}

static int belongs_before(const KnownWords *known, const u8 *at) {
    if (is_alnum(*at)) return 0;
    if (is_bracket(known, at)) return (at[1] | 32) == 'r';
    if ((is_one_of(*at, ".,;:!?)]}") || *at == AS_CLOSE || *at == AS_DOTS) && !is_alnum(at[1])) return !begins(at, "![");
    return (is_one_of(*at, "\"'") && is_white(at[1 + (*at == '\'' && at[1] == '\'')])) || fst_emoticon_end(at);
}

static int keeps_stop(const Grouper *s, const Chunk *chunk, int after_mark) {
    if (s->closed || !is_full_stop(s->ending)) return 0;
    int is_number = is_digit(*chunk->at) || begins(s->text + offset_of(chunk, chunk->at), "\xC2\xA7"); /* a section sign */
    if (is_number && s->ending == ROLE_NUMBERED) return 1;
    const Span *first = (const Span *)s->spans->at + s->sentence;
    return !after_mark && fst_keeps_stop(s->known, s->text, first, last_span(s), chunk->at, is_number);
}

/* The lists that a chunk is on, if it is written as `Gen.` is. */
static u32 shortened_lists(const KnownWords *known, const u8 *at) {
    if (!is_title(at)) return 0;
    const u8 *end = at + 1;
    while (is_lower(*end)) end++;
    return *end == '.' && is_white(end[1]) ? lists_of(known, at, end) : 0;
}

/* As the second chunk of `Cal. App.` or `Fed. R.` does. */
static int goes_on_citing(const KnownWords *known, const u8 *at) {
    return (is_capital(*at) && at[1] == '.' && is_white(at[2])) || shortened_lists(known, at) & (NAME | SHORT_NAME);
}

static int time_goes_on(const Grouper *s, const u8 *next) {
    const Span *opening = (const Span *)s->spans->at + s->sentence;
    const u8 *word = s->text + opening->start;
    if (s->count - s->sentence <= 4 && lists_of(s->known, word, word + opening->length) & FRONTED) return 1;
    return (lists_at(s->known, next) & (WHEN | MONTH)) != 0;
}

static const u8 *past_openers(const u8 *at) {
    if (is_alnum(*at)) return at;
    for (int i = 0; i < 3; i++) at += is_one_of(*at, "*_");
    return at + (is_one_of(*at, "([\"'`") || *at == AS_OPEN) + (is_one_of(*at, "'`") && at[1] == *at);
}

static int ends_before(const Grouper *s, const u8 *at) {
    if (s->ending == ROLE_PLAIN || s->ending == ROLE_NOTE || belongs_before(s->known, at)) return 0;
    const u8 *first = past_openers(at);
    if (is_full_stop(s->ending)) return !(s->closed && is_lower(*first));
    if (s->ending == ROLE_ABBREVIATION) return is_starter(s->known, first) && *run_end(first) != '.';
    if (s->ending == ROLE_SHORT && goes_on_citing(s->known, at)) return 0;
    return is_capital(*first) && !(s->ending == ROLE_TIME && time_goes_on(s, first));
}

static int ends_in_quoted_question(const Grouper *s) {
    if (!s->closed || s->count - s->sentence < 2) return 0;
    const Span *last = last_span(s);
    const u8 *quote = s->text + last->start;
    if (!is_one_of(s->text[last[-1].start + last[-1].length - 1], "?!")) return 0;
    if (last->length == 1) return is_one_of(*quote, "\"'");
    return last->length == 3 && (begins(quote, "\xE2\x80\x9D") || begins(quote, "\xE2\x80\x99"));
}

static int may_name_speaker(const KnownWords *known, const u8 *at) {
    if (!is_capital(*at)) return 0;
    const u8 *end = at + 1;
    while (is_letter(*end) || (is_one_of(*end, "-'") && is_letter(end[1]))) end++;
    if (is_white(*end)) return (*at == 'I' && end - at == 1) || !is_starter(known, at);
    return (shortened_lists(known, at) & (ABBREVIATION | NAME)) != 0;
}

/* Only a chunk can show that the name starts a sentence, so more text undoes no end. */
static void follow_speaker(Grouper *s, const u8 *at) {
    if (s->names < LONGEST_SPEAKER && may_name_speaker(s->known, at)) {
        s->names++;
        return;
    }
    s->names = 0;
    if ((is_lower(*at) && lists_at(s->known, at) & SPEECH) || !room(s, 0)) return;
    Span *name = (Span *)s->spans->at + s->speaker;
    memmove(name + 1, name, (s->count++ - s->speaker) * sizeof *name);
    *name = (Span){name[-1].start + name[-1].length, 0};
    s->sentence = s->speaker + 1;
    s->is_line = 0;
}

/* Settles what the sentence so far has left open, now that the next chunk is known. */
static NEVER_INLINE void meet(Grouper *s, const Chunk *chunk, int after_mark) {
    if (keeps_stop(s, chunk, after_mark)) {
        Span *stop = last_span(s);
        stop[-1].length += stop->length;
        s->count--;
        s->ending = ROLE_PLAIN;
    } else if (!after_mark && ends_before(s, chunk->at)) {
        if (ends_in_quoted_question(s) && may_name_speaker(s->known, chunk->at))
            s->speaker = s->count, s->names = 1;
        else
            finish(s);
    } else if (s->names) {
        follow_speaker(s, chunk->at);
    }
}

static int follows_colon(const Grouper *s) { return last_span(s)->length == 1 && s->text[last_span(s)->start] == ':'; }

/* Whether the chunk is a mark. At the start of a line, that ends the sentence before. */
static NEVER_INLINE int read_mark(Grouper *s, const Chunk *chunk, int after_mark) {
    u32 start = offset_of(chunk, chunk->at);
    const u8 *end = chunk->at + chunk->length;
    int is_first = s->count == s->sentence;
    /* add_words passes line ends without noting them. */
    int is_on_new_line = !is_first && (s->count == s->line || s->text[start - 1] == '\n');
    if (!is_first && !is_on_new_line && !after_mark)
        return chunk->length == 2 && is_one_of(*chunk->at, "1ai") && end[-1] == '.' && follows_colon(s);
    Mark mark = fst_mark_of(s->known, chunk->at, end, !start || is_one_of(s->text[start - 1], "\r\n"));
    if (!mark || (is_on_new_line && mark == MARK_DOUBTFUL && s->listed != s->sentence && !follows_colon(s))) return 0;
    if (is_on_new_line) finish(s);
    if (s->count == s->sentence) s->listed = end[-1] == '.' ? s->sentence : SIZE_MAX, s->is_line = mark == MARK_LINE;
    return 1;
}

static TermWalk walk_terms(const Grouper *s, u32 start) {
    return fst_walk_terms(s->splitter, (U8s){s->text, s->size}, start, !(s->lines | s->is_line));
}

/* Reads a step for the sieve. Gives NO_STEP if the normal form may change it. */
static ALWAYS_INLINE size_t sieved_step(const Grouper *s, const u8 **cursor) {
    const u8 *start = *cursor, *end = start + 1;
    if (is_alnum(*start)) end = run_end(end);
    if (UNLIKELY((*start | *end) >= 0x80 || *start == '`')) {
        if (is_sign(start)) return *(*cursor = start + 3) < 0x80 ? s->terms->signs[start[2] % SIGNS] : NO_STEP;
        if (*start == LATIN_LEAD) end = start + 2;
        else if (*start >= 0x80 || *start == '`') return NO_STEP;
        if (*end >= 0x80 && *end != LATIN_LEAD && !is_sign(end)) return NO_STEP;
    }
    *cursor = end;
    return filter_slot(s->known, start, end - start < 8 ? (size_t)(end - start) : 8);
}

/* Whether the sieve lets an own word start with two steps, and then what comes `at` their end. */
static ALWAYS_INLINE int passes_sieve(const Grouper *s, size_t first, size_t second, const u8 *at) {
    const u64 *sieve = s->terms->sieve;
    if (may_follow(sieve, before_last(first), second)) return 1;
    if (is_white(*at) && is_white(*++at)) return *at != '\n' || at[-1] != '\n';
    size_t third = sieved_step(s, &at);
    return third == NO_STEP || may_follow(sieve, two_steps(first, second), third);
}

/* Whether an own word may have the step `first`, and then what comes `at` its end. */
static ALWAYS_INLINE int may_go_on(const Grouper *s, size_t first, const u8 *at) {
    const u64 *sieve = s->terms->sieve;
    if (is_white(*at)) {
        if (!(s->terms->firsts[first] & STARTS_TERM)) return 0;
        if (is_white(*++at)) return *at != '\n' || at[-1] != '\n';
    }
    size_t second = sieved_step(s, &at);
    if (second == NO_STEP) return 1;
    return may_follow(sieve, first, second) && passes_sieve(s, first, second, at);
}

/* Whether the sieve lets an own word of several steps start here. */
static int may_start_term(const Grouper *s, const u8 *at) {
    size_t first = sieved_step(s, &at);
    return first == NO_STEP || may_go_on(s, first, at);
}

static TermWalk own_word_at(Grouper *s, const Chunk *chunk, const u8 *at) {
    TermWalk walk = walk_terms(s, offset_of(chunk, at));
    if (walk.reach > offset_of(chunk, chunk->at + chunk->length)) s->open |= 1u << (at - chunk->at) % 16;
    return walk;
}

/* Whether this token is sure to stay as it is. The answer holds wherever the chunk stands. */
static ALWAYS_INLINE int is_no_term(Grouper *s, const Chunk *chunk, const u8 *start, const u8 *end) {
    const u8 *at = s->text + offset_of(chunk, start), *after = s->text + offset_of(chunk, end);
    size_t first = sieved_step(s, &at);
    if (first == NO_STEP || (at < after && *run_end(start) == '-')) return 0;
    const u8 uses = s->terms->firsts[first];
    if (!uses) return 1;
    if (after < at && uses & IS_WORD) return 0; /* as in `cannot` */
    if (!is_white(*at)) {
        size_t second = sieved_step(s, &at);
        return second != NO_STEP && !may_follow(s->terms->sieve, first, second);
    }
    if (!(uses & STARTS_TERM)) return 1;
    s->open |= 1u << (start - chunk->at) % 16;
    return !may_go_on(s, first, at);
}

static void take_own_word(Grouper *s, u32 start, TermWalk walk) {
    Splitter *splitter = s->splitter;
    s->own_end = walk.end;
    if (!walk.is_divided) return;
    u32 *starts = fst_reserve(splitter->memory, &splitter->divided, (splitter->divided_count + 1) * sizeof *starts);
    if (starts) starts[splitter->divided_count++] = start;
}

/* The first place in the chunk, from `at` on, that is not before `offset`; or else the chunk's end. */
static const u8 *place_of(const Chunk *chunk, const u8 *at, u32 offset) {
    while (at < chunk->at + chunk->length && offset_of(chunk, at) < offset) at++;
    return at;
}

/* Where `anti-New` comes apart so that `New York` is whole, else NULL. */
static const u8 *hyphen_before_own(Grouper *s, const Chunk *chunk, const u8 *start, const u8 *end) {
    for (const u8 *hyphen; (hyphen = run_end(start)) > start && hyphen + 1 < end && *hyphen == '-';)
        if (own_word_at(s, chunk, start = hyphen + 1).end > offset_of(chunk, end)) return hyphen;
    return NULL;
}

/* An own word takes the place of a shorter token, and of an abbreviation that is as long. A single word's
 * period ends no sentence, since that is why such a word is listed. */
static NEVER_INLINE Role own_word_or(Role role, Grouper *s, const Chunk *chunk, Scanner *scanner, const u8 *before) {
    const u8 *start = scanner->before, *end = scanner->start, *hyphen;
    TermWalk own = own_word_at(s, chunk, start);
    int is_as_long = own.end > offset_of(chunk, end - 1);
    if (own.end > offset_of(chunk, end) || (is_as_long && is_abbreviated(role))) {
        take_own_word(s, offset_of(chunk, start), own);
        scanner->start = place_of(chunk, end, own.end), scanner->word_end = NULL;
        u8 last = s->text[own.end - 1];
        return is_one_of(last, "!?") || (last == '.' && own.is_spaced) ? ROLE_OWN_STOP : ROLE_PLAIN;
    }
    if (!is_as_long && (hyphen = hyphen_before_own(s, chunk, start, end)))
        return scanner->start = hyphen, scanner->word_end = NULL, ROLE_PLAIN;
    /* `Apple Inc` in `Apple Inc. said` */
    int follows_own = role == ROLE_STOP && *start == '.' && end - start == 1 && offset_of(chunk, start) == s->own_end;
    return follows_own && lists_of(s->known, before, start) & (ABBREVIATION | NAME | OFTEN_LAST) ? ROLE_OWN_STOP : role;
}

static int opens_note(const u8 *at) { return *at == '[' || (*at == '(' && is_digit(at[1])); }

/* Reads the chunk `from` a place on. Returns whether a token has set `ending`. */
static ALWAYS_INLINE int scan_tokens(Grouper *s, const Chunk *chunk, const u8 *from, int has_at_sign, Span *spans,
                                     int has_terms) {
    const u8 *at = chunk->at, *end = at + chunk->length;
    Scanner scanner = {s->known, at, at, from, NULL, has_at_sign, s->number == s->count};
    int sets_ending = 0, in_footnote = 0;
    for (u32 start = offset_of(chunk, from), after; scanner.start < end; start = after) {
        const u8 *before = scanner.before;
        Role role = fst_next_token(&scanner);
        if (has_terms && (start == s->own_end || !is_no_term(s, chunk, scanner.before, scanner.start)))
            role = own_word_or(role, s, chunk, &scanner, before);
        after = offset_of(chunk, scanner.start);
        spans[s->count++] = (Span){start, after - start};
        if (sets_ending & (is_full_stop(s->ending) | is_abbreviated(s->ending))) {
            if ((in_footnote = in_footnote || fst_is_footnote(scanner.before)))
                role = ROLE_CLOSER;
            else if (is_full_stop(s->ending) && opens_note(scanner.before))
                role = ROLE_NOTE;
        } else if (UNLIKELY(s->ending == ROLE_NOTE)) {
            if (is_one_of(*scanner.before, ")]"))
                s->ending = ROLE_STOP, sets_ending = 1;
            else if (role == ROLE_PLAIN)
                role = ROLE_CLOSER;
        }
        s->closed = role == ROLE_CLOSER || (role == ROLE_EMOTICON && is_final(s->ending));
        if (is_final(s->ending) && *at == '.' && chunk->length == 1 && (!has_terms || role == ROLE_STOP))
            role = ROLE_ELLIPSIS; /* `. . .` */
        if (!s->closed) s->ending = role, sets_ending = 1;
        if (has_terms && role == ROLE_OWN_STOP) s->ending = ROLE_ABBREVIATION, s->closed = 1;
    }
    return sets_ending;
}

static NEVER_INLINE int scan_with_terms(Grouper *s, const Chunk *chunk, const u8 *from, int has_at_sign, Span *spans) {
    s->open = 0;
    return scan_tokens(s, chunk, from, has_at_sign, spans, 1);
}

static NEVER_INLINE int scan_plainly(Grouper *s, const Chunk *chunk, int has_at_sign, Span *spans) {
    return scan_tokens(s, chunk, chunk->at, has_at_sign, spans, 0);
}

static ALWAYS_INLINE int scan_chunk(Grouper *s, const Chunk *chunk, int has_at_sign, Span *spans, int has_terms) {
    return has_terms ? scan_with_terms(s, chunk, chunk->at, has_at_sign, spans) : scan_plainly(s, chunk, has_at_sign, spans);
}

/* Whether no own word goes on past a remembered chunk, in this place either. */
static NEVER_INLINE int stays_closed(const Grouper *s, u32 start, u32 length, u32 open) {
    for (; open; open &= open - 1) {
        u32 place = start + lowest_bit(open);
        if (may_start_term(s, s->text + place) && walk_terms(s, place).end > start + length) return 0;
    }
    return 1;
}

/* The same for a short chunk that is its own outline. Its tokens touch, so their ends say all. */
static ALWAYS_INLINE void recall_chunk(Grouper *s, const Chunk *chunk, Span *spans, int has_terms) {
    u32 length = chunk->length;
    u32 facts = length << 3 | (u32)(s->ending == ROLE_NOTE) << 2 | (u32)is_final(s->ending) << 1 | (s->number == s->count);
    u64 low = load64(chunk->at) & first_bytes(length);
    u64 high = (load64(chunk->at + 8) & first_bytes(length < 8 ? 0 : length - 8)) | (u64)facts << 56;
    Cuts *cuts = s->cuts + word_hash(low + high * 129, CUTS_BITS);
    if (UNLIKELY((cuts->low ^ low) | (cuts->high ^ high)) &&
        !(has_terms && cuts->high == (high | IS_OPEN) && cuts->low == low &&
          stays_closed(s, chunk->start, length, cuts->open))) {
        size_t first = s->count;
        int sets_ending = scan_chunk(s, chunk, 0, spans, has_terms);
        u32 ends = 1u << length;
        while (++first < s->count) ends |= 1u << (spans[first].start - chunk->start);
        *cuts = (Cuts){low, high, (u16)ends, (u8)s->closed, (u8)sets_ending, (u8)s->ending, 0};
        if (has_terms && (cuts->open = (u16)s->open)) cuts->high = s->own_end > chunk->start + length ? 0 : high | IS_OPEN;
        return;
    }
    for (u32 ends = cuts->ends, start = 0, end; ends; ends &= ends - 1, start = end)
        end = lowest_bit(ends), spans[s->count++] = (Span){chunk->start + start, end - start};
    s->closed = cuts->closed;
    s->ending = cuts->sets_ending ? (Role)cuts->ending : s->ending;
}

static ALWAYS_INLINE void add_chunk(Grouper *s, const Chunk *chunk, int has_at_sign, int has_terms) {
    const u8 *at = chunk->at, *end = at + chunk->length;
    int after_mark = s->mark == s->count;
    if (s->ending | s->names) meet(s, chunk, after_mark);
    int is_mark = UNLIKELY(may_be_mark(at, end)) && read_mark(s, chunk, after_mark);
    Span *spans = room(s, chunk->length);
    if (!spans) return;
    if (chunk->offsets || chunk->length > LONGEST_REMEMBERED || !s->cuts)
        scan_chunk(s, chunk, has_at_sign, spans, has_terms);
    else
        recall_chunk(s, chunk, spans, has_terms);
    s->period = offset_of(chunk, end - 1);
    s->mark = is_mark ? s->count : SIZE_MAX;
    s->number = is_digit(end[-1]) ? s->count : SIZE_MAX;
}

/* The last span is an own word that goes on into this chunk. */
static NEVER_INLINE void add_rest_of_chunk(Grouper *s, Chunk chunk, int has_at_sign) {
    const u8 *from = place_of(&chunk, chunk.at, s->own_end), *end = chunk.at + chunk.length;
    Span *spans = room(s, chunk.length);
    if (!spans) return;
    last_span(s)->length = offset_of(&chunk, from) - last_span(s)->start;
    scan_with_terms(s, &chunk, from, has_at_sign, spans);
    s->period = offset_of(&chunk, end - 1);
    s->mark = SIZE_MAX;
    s->number = is_digit(end[-1]) ? s->count : SIZE_MAX;
}

/* Where a space is missing, one is put into the outline while the part before is read. */
static void add_outlined(Grouper *s, Chunk chunk) {
    int has_at_sign = 0, has_place = 0;
    for (const u8 *at = chunk.at; at < chunk.at + chunk.length; at++) {
        has_at_sign |= *at == '@';
        if (UNLIKELY(is_capital(at[1]))) has_place |= is_one_of(*at, ".!?");
    }
    int is_whole = !has_place || has_at_sign;
    for (u8 *outline = s->splitter->outline.at; chunk.length;) {
        Chunk part = chunk;
        if (!is_whole) part.length = fst_missing_space(s->known, &chunk);
        u8 next = *(outline += part.length);
        *outline = ' ';
        if (MAY_HAVE_TERMS && UNLIKELY(*part.offsets < s->own_end))
            add_rest_of_chunk(s, part, has_at_sign);
        else
            add_chunk(s, &part, has_at_sign, MAY_HAVE_TERMS && s->terms);
        *outline = next;
        chunk = (Chunk){outline, chunk.offsets + part.length, 0, chunk.length - part.length};
    }
}

/* Adds what lies between two ASCII spaces, by way of its outline. */
static void add_piece(Grouper *s, size_t start, size_t end) {
    Chunk chunk;
    while (start < end && (chunk = fst_next_chunk(s->splitter, s->known->stand_ins, s->text, &start, end)).length)
        add_outlined(s, chunk);
}

/* Adds the piece after `start`, and any more that an own word goes on into. Returns where the last ends. */
static NEVER_INLINE size_t add_pieces_of_term(Grouper *s, size_t start) {
    do {
        while (is_white(s->text[start])) start++;
        size_t end = start;
        while (!is_white(s->text[end])) end++;
        add_piece(s, start, end);
        start = end;
    } while (start < s->own_end && !s->splitter->memory->ran_out);
    return start;
}

/* The last span is a plain word, at which this longer own word starts. Returns where the next window does. */
static NEVER_INLINE size_t lengthen_word(Grouper *s, TermWalk own) {
    Span *word = last_span(s);
    const u8 *end = s->text + own.end;
    int has_comma = *end == ',';
    s->unchecked = NO_STEP;
    if (!is_plain_letter(end[-1]) || !is_white(end[has_comma]))
        return s->count--, add_pieces_of_term(s, word->start);
    take_own_word(s, word->start, own); /* the usual case, which needs no rule */
    word->length = own.end - word->start;
    word[1] = (Span){own.end, 1};
    s->count += has_comma;
    return own.end + has_comma;
}

/* Whether a longer own word starts at a plain one. */
static NEVER_INLINE int starts_longer_word(const Grouper *s, Span word, TermWalk *own) {
    return word.length && (*own = walk_terms(s, word.start)).end > word.start + word.length;
}

static void end_line(Grouper *s, int lines) {
    if (lines || s->count == s->line || s->is_line || is_final(s->ending)) finish(s);
    s->line = s->count;
    s->names = 0;
}

/* One bit for each byte of a window. A piece's bit is that of the gap after it. */
typedef struct {
    u64 gaps, feeds;
    u64 filled;   /* pieces that are not empty */
    u64 marked;   /* pieces of letters and then a comma, or a stop before a capital or a line end */
    u64 stopped;  /* those with the stop, and pieces of letters that end a paragraph */
    u64 ruled;    /* pieces that are more than letters and such a mark, or whose line end matters */
    u64 outlined; /* pieces that are not ASCII, have an at sign, or may lack a space */
    u64 firsts;   /* the first byte of each piece and mark, and the gap after a stopped piece */
} Window;

/* The gaps that end a piece with one of `bytes` in it. The sum's carry runs up to each. */
static u64 gaps_after(u64 bytes, u64 gaps) { return (~gaps + (bytes & ~gaps)) & gaps; }

static ALWAYS_INLINE Window survey(const u8 *at, int lines) {
    u64 controls = bytes_between(at, 0, '\t', '\r'), gaps = controls | bytes_between(at, 0, ' ', ' ');
    u64 letters = bytes_between(at, 32, 'a', 'z'), after_word = letters << 1 & gaps >> 1;
    u64 feeds = bytes_between(at, 0, '\n', '\n'), capitals_and_ats = bytes_between(at, 0, '@', 'Z');
    u64 capitals = capitals_and_ats & letters, at_signs = capitals_and_ats & ~letters;
    u64 any_stops = bytes_between(at, 0, '.', '.') | bytes_between(at, 0, '!', '!') | bytes_between(at, 0, '?', '?');
    u64 periods = any_stops & after_word & (feeds >> 1 | capitals >> 2 | (gaps >> 2 & capitals >> 3));
    u64 marks = periods | (bytes_between(at, 0, ',', ',') & after_word);
    u64 rare = ~bytes_between(at, 0, 0, 127) | at_signs | (any_stops & capitals >> 1);
    /* One line end, LF or CR LF, between a piece and a word is as good as a space. */
    u64 last = feeds & letters >> 1 & -(u64)!lines;
    u64 pairs = UNLIKELY(controls != feeds) ? bytes_between(at, 0, '\r', '\r') & last >> 1 & ~gaps << 1 : 0;
    u64 wraps = (last & ~gaps << 1) | pairs | pairs << 1;
    /* Nor do one or two matter once the sentence has ended. */
    u64 stopped = periods << 1 | (feeds & letters << 1 & (feeds >> 1 | -(u64)!!lines));
    u64 spent = feeds & stopped;
    spent |= feeds & spent << 1;
    u64 ruled = gaps_after(~(letters | marks), gaps) | (controls & ~wraps & ~spent);
    u64 filled = ~gaps << 1, firsts = (~gaps & ~filled) | marks | stopped;
    return (Window){gaps, feeds, filled, marks << 1, stopped, ruled, gaps_after(rare, gaps), firsts};
}

/* Adds the window's pieces from `start` up to the first that needs a rule, and returns where that starts.
 * A mark and a sentence's end are spans like any other here, so that the loop has no branch for them.
 * With `has_terms`, it goes on until an own word starts at the last span, and then empties the window. */
static ALWAYS_INLINE u32 add_words(Grouper *s, Window *window, u32 base, u32 start, int has_terms) {
    Span *spans = s->spans->at, *next = spans + s->count, *sentence = spans + s->sentence;
    const u8 *text = s->text;
    const KnownWords *known = s->known;
    u64 gaps = window->gaps, ruled = window->ruled & gaps, plain = gaps & (ruled - 1) & ~ruled;
    u64 firsts = window->firsts >> (start - base) << (start - base);
    u64 lasts = (plain & window->filled) >> 1 | (plain & window->marked) >> 2 | (plain & window->stopped);
    const u64 *sieve = has_terms ? s->terms->sieve : NULL;
    size_t before = has_terms ? s->unchecked : NO_STEP;
    for (; lasts; lasts &= lasts - 1, firsts &= firsts - 1) {
        u32 place = lowest_bit(firsts), first = base + place;
        const u8 *word = text + first;
        u32 length = lowest_bit(lasts) - place + ((*word + 255u - ' ') >> 8); /* a gap has none */
        size_t step = filter_slot(known, word, length);
        if (has_terms && UNLIKELY(may_follow(sieve, before, step)) && before != NO_STEP) {
            TermWalk own;
            if (passes_sieve(s, before, step, word + length) && starts_longer_word(s, next[-1], &own)) {
                s->count = (size_t)(next - spans), s->sentence = (size_t)(sentence - spans), window->gaps = 0;
                return (u32)lengthen_word(s, own);
            }
        }
        if (UNLIKELY(word[length] >= known->filter[step]) && is_letter(*word)) break;
        before = step;
        *next++ = (Span){first, length};
        sentence = length ? sentence : next;
    }
    s->count = (size_t)(next - spans);
    s->sentence = (size_t)(sentence - spans);
    if (has_terms) s->unchecked = before;
    u64 rest = firsts | ruled;
    window->gaps = gaps & (rest | -rest);
    return base + (rest ? lowest_bit(rest) : WINDOW);
}

/* Before a piece that add_words does not read: whether an own word starts at the last one that it did. */
static ALWAYS_INLINE int ends_in_open_word(Grouper *s, TermWalk *own) {
    size_t step = s->unchecked;
    s->unchecked = NO_STEP;
    if (step == NO_STEP || !(s->terms->firsts[step] & STARTS_TERM)) return 0;
    const Span word = *last_span(s);
    return may_go_on(s, step, s->text + word.start + word.length) && starts_longer_word(s, word, own);
}

/* A window starts where a piece does. Returns where the next starts. */
static ALWAYS_INLINE size_t add_window(Grouper *s, size_t base, size_t size, int lines, int has_terms) {
    Window window = survey(s->text + base, lines);
    if (UNLIKELY(size - base < WINDOW)) window.gaps &= ((u64)2 << (size - base)) - 1; /* the rest is padding */
    size_t start = base;
    TermWalk own;
    if (UNLIKELY(!window.gaps)) {
        if (has_terms) return ends_in_open_word(s, &own) ? lengthen_word(s, own) : add_pieces_of_term(s, base);
        while (!(window.gaps = white_space(s->text + start))) start += WINDOW;
        add_piece(s, base, start += lowest_bit(window.gaps));
        return start;
    }
    if (!room(s, 0)) return size;
    for (; window.gaps; window.gaps &= window.gaps - 1) {
        if (!(s->ending | s->is_line | s->names) && !(has_terms && s->terms->starts_with_mark))
            start = add_words(s, &window, (u32)base, (u32)start, has_terms);
        if (!window.gaps) break;
        if (has_terms && ends_in_open_word(s, &own)) return lengthen_word(s, own);
        size_t end = base + lowest_bit(window.gaps);
        u64 gap = window.gaps & -window.gaps;
        if (UNLIKELY(window.outlined & gap))
            add_piece(s, start, end);
        else if (start < end)
            add_chunk(s, &(Chunk){s->text + start, NULL, (u32)start, (u32)(end - start)}, 0, has_terms);
        if (has_terms && UNLIKELY(s->own_end > end)) return add_pieces_of_term(s, end);
        if (s->text[end] != ' ') {
            if (s->text[end] == '\n' || (s->text[end] == '\r' && s->text[end + 1] != '\n')) end_line(s, lines);
            window.ruled |= gap << 1 & window.feeds;
        }
        start = end + 1;
    }
    return start;
}

static Cuts *remembered_cuts(Splitter *splitter) {
    Buffer *cuts = &splitter->cuts;
    if (cuts->at || splitter->memory->arena.end) return cuts->at;
    return cuts->at = calloc((size_t)1 << CUTS_BITS, sizeof(Cuts));
}

static ALWAYS_INLINE size_t split_windows(Splitter *splitter, Buffer *spans, U8s text, size_t *position, size_t wanted,
                                          int lines, int has_terms) {
    Grouper s = {.splitter = splitter, .spans = spans, .known = fst_known_words(splitter), .text = text.at};
    s.number = s.mark = s.listed = SIZE_MAX;
    if (has_terms) s.terms = splitter->options->terms, s.size = text.size, s.lines = lines, s.unchecked = NO_STEP;
    if (has_terms) splitter->divided_count = 0;
    const Memory *memory = splitter->memory;
    s.cuts = remembered_cuts(splitter);
    for (size_t start = *position; start < text.size && !memory->ran_out;) {
        start = add_window(&s, start, text.size, lines, has_terms);
        /* The unfinished sentence is left for the next call, which will come to the same state. */
        if (start - *position > wanted && s.sentence && !memory->ran_out) {
            *position = s.sentence < s.count ? ((const Span *)spans->at)[s.sentence].start : start;
            return s.sentence;
        }
    }
    finish(&s);
    *position = text.size;
    return memory->ran_out ? 0 : s.count;
}

/* The loop is compiled twice, so that text without own words pays nothing for them. */
static NEVER_INLINE size_t split_with_terms(Splitter *splitter, Buffer *spans, U8s text, size_t *position, size_t wanted,
                                            int lines) {
    /* Tagging the last batch has pushed the sieve out of the processor's cache. */
    for (size_t i = 0; text.size - *position > SIEVE_SIZE && i < SIEVE_SIZE; i += 8)
        PREFETCH(splitter->options->terms->sieve + i);
    return split_windows(splitter, spans, text, position, wanted, lines, 1);
}

static NEVER_INLINE size_t split_plainly(Splitter *splitter, Buffer *spans, U8s text, size_t *position, size_t wanted,
                                         int lines) {
    return split_windows(splitter, spans, text, position, wanted, lines, 0);
}

size_t fst_split_text(Splitter *splitter, Buffer *spans, U8s text, size_t *position, size_t wanted, int lines) {
    if (splitter->options->learned) return splitter->options->learned(splitter, spans, text, position, wanted, lines);
    int has_terms = MAY_HAVE_TERMS && splitter->options->terms;
    return (has_terms ? split_with_terms : split_plainly)(splitter, spans, text, position, wanted, lines);
}
