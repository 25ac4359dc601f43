/* Groups the tokens of raw text into sentences. A sentence ends between two chunks, and nothing is
 * remembered from the sentence before. The text is followed by a line end and PADDING spaces. */
#include "sentences.h"

#include "kept_stops.h"
#include "line_marks.h"
#include "missing_spaces.h"
#include "tokens.h"

enum { WINDOW = 64, CUTS_BITS = 10, LONGEST_REMEMBERED = 15, LONGEST_SPEAKER = 4 };

/* What the rules made of a short chunk. They are slow, since the processor cannot predict them, and most
 * chunks that need them, such as `don't`, have been seen before. The table is small, since a miss in the
 * processor's cache costs as much as the rules. */
typedef struct {
    u64 low, high; /* its bytes, their count, and what the rules knew of the chunk before */
    u16 ends;      /* a bit for the end of each token */
    u8 closed, sets_ending, ending;
} Cuts;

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
} Grouper;

static int is_final(Role role) { return role >= ROLE_STOP; }
static int is_abbreviated(Role role) { return role >= ROLE_ABBREVIATION && role <= ROLE_TIME; }
static int is_full_stop(Role role) { return role == ROLE_STOP || role == ROLE_NUMBERED; }
static Span *last_span(const Grouper *s) { return (Span *)s->spans->at + s->count - 1; }

/* Room for some more spans, then for a sentence end and for all that one window can hold. */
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

/* One of the user's words takes the place of a token that is no longer than it. */
static Role next_token(const Grouper *s, const Chunk *chunk, Scanner *scanner) {
    Role role = fst_next_token(scanner);
    if (!UNLIKELY(s->known->options.own_count)) return role;
    const u8 *end = fst_own_word_end(s->known, s->text, chunk, scanner->before);
    if (!end || end < scanner->start) return role;
    scanner->start = end;
    scanner->word_end = NULL;
    return ROLE_PLAIN;
}

static int opens_note(const u8 *at) { return *at == '[' || (*at == '(' && is_digit(at[1])); }

/* Returns whether a token has set `ending`. */
static int scan_chunk(Grouper *s, const Chunk *chunk, int has_at_sign, Span *spans) {
    const u8 *at = chunk->at, *end = at + chunk->length;
    Scanner scanner = {s->known, at, at, at, NULL, has_at_sign, s->number == s->count};
    int sets_ending = 0, in_footnote = 0;
    for (u32 start = offset_of(chunk, at), after; scanner.start < end; start = after) {
        Role role = next_token(s, chunk, &scanner);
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
        if (is_final(s->ending) && *at == '.' && chunk->length == 1) role = ROLE_ELLIPSIS; /* `. . .` */
        if (!s->closed) s->ending = role, sets_ending = 1;
    }
    return sets_ending;
}

/* The same for a short chunk that is its own outline. Its tokens touch, so their ends say all. */
static void recall_chunk(Grouper *s, const Chunk *chunk, Span *spans) {
    u32 length = chunk->length;
    u32 facts = length << 3 | (u32)(s->ending == ROLE_NOTE) << 2 | (u32)is_final(s->ending) << 1 | (s->number == s->count);
    u64 low = load64(chunk->at) & first_bytes(length);
    u64 high = (load64(chunk->at + 8) & first_bytes(length < 8 ? 0 : length - 8)) | (u64)facts << 56;
    Cuts *cuts = s->cuts + word_hash(low + high * 129, CUTS_BITS);
    if (UNLIKELY((cuts->low ^ low) | (cuts->high ^ high))) {
        size_t first = s->count;
        int sets_ending = scan_chunk(s, chunk, 0, spans);
        u32 ends = 1u << length;
        while (++first < s->count) ends |= 1u << (spans[first].start - chunk->start);
        *cuts = (Cuts){low, high, (u16)ends, (u8)s->closed, (u8)sets_ending, (u8)s->ending};
        return;
    }
    for (u32 ends = cuts->ends, start = 0, end; ends; ends &= ends - 1, start = end)
        end = lowest_bit(ends), spans[s->count++] = (Span){chunk->start + start, end - start};
    s->closed = cuts->closed;
    s->ending = cuts->sets_ending ? (Role)cuts->ending : s->ending;
}

static void add_chunk(Grouper *s, const Chunk *chunk, int has_at_sign) {
    const u8 *at = chunk->at, *end = at + chunk->length;
    int after_mark = s->mark == s->count;
    if (s->ending | s->names) meet(s, chunk, after_mark);
    int is_mark = UNLIKELY(may_be_mark(at, end)) && read_mark(s, chunk, after_mark);
    Span *spans = room(s, chunk->length);
    if (!spans) return;
    if (chunk->offsets || chunk->length > LONGEST_REMEMBERED || !s->cuts)
        scan_chunk(s, chunk, has_at_sign, spans);
    else
        recall_chunk(s, chunk, spans);
    s->period = offset_of(chunk, end - 1);
    s->mark = is_mark ? s->count : SIZE_MAX;
    s->number = is_digit(end[-1]) ? s->count : SIZE_MAX;
}

static int has_own_word(const Grouper *s, const Chunk *chunk) {
    const u8 *at = chunk->at, *end = at + chunk->length;
    while (at < end && !fst_own_word_end(s->known, s->text, chunk, at)) at = is_alnum(*at) ? run_end(at) : at + 1;
    return at < end;
}

/* Where a space is missing, one is put into the outline while the part before is read. */
static void add_outlined(Grouper *s, Chunk chunk) {
    int has_at_sign = 0, has_place = 0;
    for (const u8 *at = chunk.at; at < chunk.at + chunk.length; at++) {
        has_at_sign |= *at == '@';
        if (UNLIKELY(is_capital(at[1]))) has_place |= is_one_of(*at, ".!?");
    }
    int is_whole = !has_place || has_at_sign || (s->known->options.own_count && has_own_word(s, &chunk));
    for (u8 *outline = s->splitter->outline.at; chunk.length;) {
        Chunk part = chunk;
        if (!is_whole) part.length = fst_missing_space(s->known, &chunk);
        u8 next = *(outline += part.length);
        *outline = ' ';
        add_chunk(s, &part, has_at_sign);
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

static Window survey(const u8 *at, int lines) {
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
 * A mark and a sentence's end are spans like any other here, so that the loop has no branch for them. */
static u32 add_words(Grouper *s, Window *window, u32 base, u32 start) {
    Span *spans = s->spans->at, *next = spans + s->count, *sentence = spans + s->sentence;
    const u8 *text = s->text;
    const KnownWords *known = s->known;
    u64 gaps = window->gaps, ruled = window->ruled & gaps, plain = gaps & (ruled - 1) & ~ruled;
    u64 firsts = window->firsts >> (start - base) << (start - base);
    u64 lasts = (plain & window->filled) >> 1 | (plain & window->marked) >> 2 | (plain & window->stopped);
    for (; lasts; lasts &= lasts - 1, firsts &= firsts - 1) {
        u32 first = base + lowest_bit(firsts);
        const u8 *word = text + first;
        u32 length = base + lowest_bit(lasts) - first + ((*word + 255u - ' ') >> 8); /* a gap has none */
        if (UNLIKELY(may_need_rule(known, word, length, word[length])) && is_letter(*word)) break;
        *next++ = (Span){first, length};
        sentence = length ? sentence : next;
    }
    s->count = (size_t)(next - spans);
    s->sentence = (size_t)(sentence - spans);
    u64 rest = firsts | ruled;
    window->gaps = gaps & (rest | -rest);
    return base + (rest ? lowest_bit(rest) : WINDOW);
}

/* A window starts where a piece does. Returns where the next starts. */
static size_t add_window(Grouper *s, size_t base, size_t size, int lines) {
    Window window = survey(s->text + base, lines);
    if (UNLIKELY(size - base < WINDOW)) window.gaps &= ((u64)2 << (size - base)) - 1; /* the rest is padding */
    size_t start = base;
    if (UNLIKELY(!window.gaps)) {
        while (!(window.gaps = white_space(s->text + start))) start += WINDOW;
        add_piece(s, base, start += lowest_bit(window.gaps));
        return start;
    }
    for (; window.gaps && room(s, 0); window.gaps &= window.gaps - 1) {
        if (!(s->ending | s->is_line | s->names)) start = add_words(s, &window, (u32)base, (u32)start);
        if (!window.gaps) break;
        size_t end = base + lowest_bit(window.gaps);
        u64 gap = window.gaps & -window.gaps;
        if (UNLIKELY(window.outlined & gap))
            add_piece(s, start, end);
        else if (start < end)
            add_chunk(s, &(Chunk){s->text + start, NULL, (u32)start, (u32)(end - start)}, 0);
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

size_t fst_split_text(Splitter *splitter, Buffer *spans, U8s text, size_t *position, size_t wanted, int lines) {
    Grouper s = {.splitter = splitter, .spans = spans, .known = fst_known_words(splitter), .text = text.at};
    s.number = s.mark = s.listed = SIZE_MAX;
    const Memory *memory = splitter->memory;
    s.cuts = remembered_cuts(splitter);
    for (size_t start = *position; start < text.size && !memory->ran_out;) {
        start = add_window(&s, start, text.size, lines);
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
