/* Groups the tokens of raw text into sentences. A sentence ends between two chunks, and nothing is
 * remembered from the sentence before. The text is followed by a line end and PADDING spaces. */
#include "sentences.h"

#include "missing_spaces.h"
#include "tokens.h"

enum { WINDOW = 64, CUTS_BITS = 10, LONGEST_REMEMBERED = 15 };

/* What the rules made of a short chunk. They are slow, since the processor cannot predict them, and most
 * chunks that need them, such as `don't`, have been seen before. The table is small, since a miss in the
 * processor's cache costs as much as the rules. */
typedef struct {
    u64 low, high; /* its bytes, their count, and what the rules knew of the chunk before */
    u16 ends;      /* a bit for the last byte of each token */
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
    int is_item;                  /* whether the sentence so far is a list's `1.` */
    size_t number;                /* the count of spans when a chunk last ended in a digit */
    u32 period;                   /* where the last token's last character starts */
} Grouper;

static int is_final(Role role) { return role >= ROLE_STOP; }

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
    if ((s->ending == ROLE_ABBREVIATION || s->ending == ROLE_SHORT) && !s->closed) {
        last->length = s->period - last->start;
        spans[s->count++] = (Span){s->period, end - s->period};
    }
    spans[s->count++] = (Span){end, 0};
    s->sentence = s->count;
    s->ending = ROLE_PLAIN;
}

static int belongs_before(const KnownWords *known, const u8 *at) {
    if (is_alnum(*at)) return 0;
    if (is_bracket(known, at)) return (at[1] | 32) == 'r';
    if ((is_one_of(*at, ".,;:!?)]}") || *at == AS_CLOSE || *at == AS_DOTS) && !is_alnum(at[1])) return 1;
    return (is_one_of(*at, "\"'") && is_white(at[1 + (*at == '\'' && at[1] == '\'')])) || fst_emoticon_end(at);
}

static int takes_number(const Grouper *s, const u8 *at) {
    return s->ending == ROLE_NUMBERED && !s->closed && is_digit(*at);
}

static int ends_before(const Grouper *s, const u8 *at) {
    if (s->ending == ROLE_PLAIN || belongs_before(s->known, at)) return 0;
    const u8 *first = at + (is_one_of(*at, "([\"'`") || *at == AS_OPEN);
    first += is_one_of(*at, "'`") && at[1] == *at;
    if (s->ending == ROLE_ABBREVIATION) return is_starter(s->known, first) && *run_end(first) != '.';
    if (s->ending == ROLE_ELLIPSIS || s->ending == ROLE_EMOTICON || s->ending == ROLE_SHORT)
        return is_capital(*first);
    if (s->closed) return !is_lower(*first);
    return !takes_number(s, at) && !(s->is_item && is_alnum(*at));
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

/* Returns whether a token has set `ending`. */
static int scan_chunk(Grouper *s, const Chunk *chunk, int has_at_sign, Span *spans) {
    const u8 *at = chunk->at, *end = at + chunk->length;
    Scanner scanner = {s->known, at, at, at, NULL, has_at_sign, s->number == s->count};
    int sets_ending = 0;
    while (scanner.start < end) {
        Role role = next_token(s, chunk, &scanner);
        u32 start = offset_of(chunk, scanner.before);
        spans[s->count++] = (Span){start, offset_of(chunk, scanner.start) - start};
        s->closed = role == ROLE_CLOSER || (role == ROLE_EMOTICON && is_final(s->ending));
        if (is_final(s->ending) && *at == '.' && chunk->length == 1) role = ROLE_ELLIPSIS; /* `. . .` */
        if (!s->closed) s->ending = role, sets_ending = 1;
    }
    return sets_ending;
}

/* The same for a short chunk that is its own outline. Its tokens touch, so their ends say all. */
static void recall_chunk(Grouper *s, const Chunk *chunk, Span *spans) {
    u32 length = chunk->length, facts = length << 2 | (u32)is_final(s->ending) << 1 | (s->number == s->count);
    u64 low = load64(chunk->at) & first_bytes(length), high = (load64(chunk->at + 8) & first_bytes(length < 8 ? 0 : length - 8)) | (u64)facts << 56;
    Cuts *cuts = s->cuts + word_hash(low + high * 129, CUTS_BITS);
    if (UNLIKELY((cuts->low ^ low) | (cuts->high ^ high))) {
        size_t first = s->count;
        int sets_ending = scan_chunk(s, chunk, 0, spans);
        *cuts = (Cuts){low, high, 0, (u8)s->closed, (u8)sets_ending, (u8)s->ending};
        for (; first < s->count; first++) cuts->ends |= 1 << (spans[first].start + spans[first].length - 1 - chunk->start);
        return;
    }
    for (u32 ends = cuts->ends, start = 0, end; ends; ends &= ends - 1, start = end)
        end = lowest_bit(ends) + 1, spans[s->count++] = (Span){chunk->start + start, end - start};
    s->closed = cuts->closed;
    s->ending = cuts->sets_ending ? (Role)cuts->ending : s->ending;
}

static void add_chunk(Grouper *s, const Chunk *chunk, int has_at_sign) {
    const u8 *at = chunk->at, *end = at + chunk->length;
    int is_item = is_digit(*at) && chunk->length == 2u + is_digit(at[1]) && is_one_of(end[-1], ".)");
    int is_bullet = (chunk->length == 1) & is_one_of(*at, "-*");
    if (((is_item | is_bullet) & (s->count == s->line)) || ends_before(s, at)) finish(s);
    Span *spans = room(s, chunk->length);
    if (!spans) return;
    if (takes_number(s, at)) {
        s->count--;
        spans[s->count - 1].length += spans[s->count].length;
    }
    s->is_item = is_item & (s->count == s->sentence);
    if (chunk->offsets || chunk->length > LONGEST_REMEMBERED || !s->cuts)
        scan_chunk(s, chunk, has_at_sign, spans);
    else
        recall_chunk(s, chunk, spans);
    s->period = offset_of(chunk, end - 1);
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

/* Adds what lies between two ASCII spaces. `is_simple` promises that it needs no outline. */
static void add_piece(Grouper *s, size_t start, size_t end, int is_simple) {
    Chunk chunk = {s->text + start, NULL, (u32)start, (u32)(end - start)};
    if (is_simple) {
        if (chunk.length) add_chunk(s, &chunk, 0);
        return;
    }
    while (start < end && (chunk = fst_next_chunk(s->splitter, s->known->stand_ins, s->text, &start, end)).length)
        add_outlined(s, chunk);
}

static void end_line(Grouper *s, int lines) {
    if (lines || s->count == s->line || is_final(s->ending)) finish(s);
    s->line = s->count;
}

/* One bit for each byte of a window. A piece's bit is that of the gap after it. */
typedef struct {
    u64 gaps, feeds;
    u64 marked;   /* pieces of letters and then a comma, or a stop before a word or a line end */
    u64 stopped;  /* those with the stop, and pieces of letters that end a paragraph */
    u64 ruled;    /* pieces that are more than letters and such a mark, or whose line end matters */
    u64 outlined; /* pieces that are not ASCII, have an at sign, or may lack a space */
} Window;

/* The gaps that end a piece with one of `bytes` in it. The sum's carry runs up to each. */
static u64 gaps_after(u64 bytes, u64 gaps) { return (~gaps + (bytes & ~gaps)) & gaps; }

static Window survey(const u8 *at, int lines) {
    u64 controls = bytes_between(at, 0, '\t', '\r'), gaps = controls | bytes_between(at, 0, ' ', ' ');
    u64 letters = bytes_between(at, 32, 'a', 'z'), after_word = letters << 1 & gaps >> 1;
    u64 feeds = bytes_between(at, 0, '\n', '\n');
    u64 any_stops = bytes_between(at, 0, '.', '.') | bytes_between(at, 0, '!', '!') | bytes_between(at, 0, '?', '?');
    u64 periods = any_stops & after_word & (feeds >> 1 | letters >> 2 | (gaps >> 2 & letters >> 3));
    u64 marks = periods | (bytes_between(at, 0, ',', ',') & after_word);
    u64 rare = ~bytes_between(at, 0, 0, 127) | bytes_between(at, 0, '@', '@');
    u64 stops = any_stops & letters >> 1;
    if (stops) rare |= stops & bytes_between(at, 0, 'A', 'Z') >> 1;
    /* One line end, LF or CR LF, between a piece and a word is as good as a space. */
    u64 last = feeds & letters >> 1 & -(u64)!lines;
    u64 pairs = bytes_between(at, 0, '\r', '\r') & last >> 1 & ~gaps << 1;
    u64 wraps = (last & ~gaps << 1) | pairs | pairs << 1;
    /* Nor do one or two matter once the sentence has ended. */
    u64 stopped = periods << 1 | (feeds & letters << 1 & (feeds >> 1 | -(u64)!!lines));
    u64 spent = feeds & stopped;
    spent |= feeds & spent << 1;
    u64 ruled = gaps_after(~(letters | marks), gaps) | (controls & ~wraps & ~spent);
    return (Window){gaps, feeds, marks << 1, stopped, ruled, gaps_after(rare, gaps)};
}

/* Adds the window's pieces up to the first that needs a rule, and returns where that starts. The
 * loop has no other branch: every span is written, and kept only if it counts. */
static u32 add_words(Grouper *s, Window *window, u32 base, u32 start) {
    Span *spans = s->spans->at;
    const u8 *text = s->text;
    KnownWords *known = s->known;
    size_t count = s->count, sentence = s->sentence;
    u64 gaps = window->gaps;
    for (u64 ruled = window->ruled & gaps, plain = gaps & (ruled - 1) & ~ruled; plain; plain &= plain - 1) {
        unsigned bit = lowest_bit(plain);
        u32 marked = window->marked >> bit & 1, stopped = window->stopped >> bit & 1;
        u32 end = base + bit, length = end - marked - start;
        if (UNLIKELY(*filter_of(known, text + start, length) + stopped > IF_STOPPED)) break;
        spans[count] = (Span){start, length};
        count += length != 0;
        spans[count] = (Span){end - 1, 1};
        count += marked;
        spans[count] = (Span){end, 0};
        count += stopped;
        sentence = stopped ? count : sentence;
        start = end + 1;
    }
    window->gaps = start - base < WINDOW ? gaps & ~(u64)0 << (start - base) : 0;
    s->count = count;
    s->sentence = sentence;
    return start;
}

/* A window starts where a piece does. Returns where the next starts. */
static size_t add_window(Grouper *s, size_t base, int lines) {
    Window window = survey(s->text + base, lines);
    size_t start = base;
    if (UNLIKELY(!window.gaps)) {
        while (!(window.gaps = white_space(s->text + start))) start += WINDOW;
        add_piece(s, base, start += lowest_bit(window.gaps), 0);
        return start;
    }
    for (; window.gaps && room(s, 0); window.gaps &= window.gaps - 1) {
        if (s->ending == ROLE_PLAIN) start = add_words(s, &window, (u32)base, (u32)start);
        if (!window.gaps) break;
        size_t end = base + lowest_bit(window.gaps);
        add_piece(s, start, end, !(window.outlined & window.gaps & -window.gaps));
        if (s->text[end] == '\n' || (s->text[end] == '\r' && s->text[end + 1] != '\n')) end_line(s, lines);
        if (s->text[end] != ' ') window.ruled |= (window.gaps & -window.gaps) << 1 & window.feeds;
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
    Grouper s = {.splitter = splitter, .spans = spans, .known = fst_known_words(splitter), .text = text.at, .number = SIZE_MAX};
    const Memory *memory = splitter->memory;
    s.cuts = remembered_cuts(splitter);
    for (size_t start = *position; start < text.size && !memory->ran_out;) {
        start = add_window(&s, start, lines);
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
