/* Groups the tokens of raw text into sentences. A sentence ends between two chunks, and nothing is
 * remembered from the sentence before. The text is followed by a line end and PADDING spaces. */
#include "text.h"

enum { WINDOW = 64 };

typedef struct {
    fst_workspace *workspace;
    const KnownWords *known;
    const u8 *text;
    size_t count, sentence, line; /* spans so far, and before this sentence and this line */
    Role ending;                  /* of the last token, not counting closers */
    int closed;                   /* whether closers came after it */
    int is_item;                  /* whether the sentence so far is a list's `1.` */
    u32 period;                   /* where the last token's last character starts */
} Splitter;

static int is_final(Role role) { return role >= ROLE_STOP; }

/* Room for some more spans, then for a sentence end and for all that one window can hold. */
static Span *room(Splitter *s, size_t more) {
    return fst_reserve(s->workspace, &s->workspace->spans, (s->count + more + 2 * WINDOW) * sizeof(Span));
}

/* An abbreviation gives its period up to end the sentence, as in the treebank. */
static void finish(Splitter *s) {
    Span *spans = room(s, 0);
    if (!spans || s->count == s->sentence) return;
    Span *last = spans + s->count - 1;
    u32 end = last->start + last->length;
    if (s->ending == ROLE_ABBREVIATION && !s->closed) {
        last->length = s->period - last->start;
        spans[s->count++] = (Span){s->period, end - s->period};
    }
    spans[s->count++] = (Span){end, 0};
    s->sentence = s->count;
    s->ending = ROLE_PLAIN;
}

static int belongs_before(const u8 *at) {
    if (is_alnum(*at)) return 0;
    if ((is_one_of(*at, ".,;:!?)]}") || *at == AS_CLOSE || *at == AS_DOTS) && !is_alnum(at[1])) return 1;
    return (is_one_of(*at, "\"'") && is_white(at[1 + (*at == '\'' && at[1] == '\'')])) || fst_emoticon_end(at);
}

static int takes_number(const Splitter *s, const u8 *at) {
    return s->ending == ROLE_NUMBERED && !s->closed && is_digit(*at);
}

static int ends_before(const Splitter *s, const u8 *at) {
    if (s->ending == ROLE_PLAIN || belongs_before(at)) return 0;
    const u8 *first = at + (is_one_of(*at, "([\"'`") || *at == AS_OPEN);
    if (s->ending == ROLE_ABBREVIATION) return is_starter(s->known, first) && *run_end(first) != '.';
    if (s->ending == ROLE_ELLIPSIS || s->ending == ROLE_EMOTICON) return is_capital(*first);
    if (s->closed) return !is_lower(*first);
    return !takes_number(s, at) && !(s->is_item && is_alnum(*at));
}

static u32 offset_of(const Chunk *chunk, const u8 *at) {
    return chunk->offsets ? chunk->offsets[at - chunk->at] : chunk->start + (u32)(at - chunk->at);
}

static void add_chunk(Splitter *s, const Chunk *chunk, int has_at_sign) {
    const u8 *at = chunk->at, *end = at + chunk->length;
    if (ends_before(s, at)) finish(s);
    Span *spans = room(s, chunk->length);
    if (!spans) return;
    if (takes_number(s, at)) {
        s->count--;
        spans[s->count - 1].length += spans[s->count].length;
    }
    s->is_item = (s->count == s->sentence) & is_digit(*at) && end[-1] == '.' &&
                 chunk->length == 2u + is_digit(at[1]);
    for (Scanner scanner = {s->known, at, at, at, NULL, has_at_sign}; scanner.start < end;) {
        Role role = fst_next_token(&scanner);
        u32 start = offset_of(chunk, scanner.before);
        spans[s->count++] = (Span){start, offset_of(chunk, scanner.start) - start};
        s->closed = role == ROLE_CLOSER || (role == ROLE_EMOTICON && is_final(s->ending));
        if (is_final(s->ending) && *at == '.' && chunk->length == 1) role = ROLE_ELLIPSIS; /* `. . .` */
        if (!s->closed) s->ending = role;
    }
    s->period = offset_of(chunk, end - 1);
}

/* Adds what lies between two ASCII spaces. `is_simple` promises ASCII with no at sign. */
static void add_piece(Splitter *s, size_t start, size_t end, int is_simple) {
    Chunk chunk = {s->text + start, NULL, (u32)start, (u32)(end - start)};
    if (is_simple) {
        if (chunk.length) add_chunk(s, &chunk, 0);
        return;
    }
    while (start < end && (chunk = fst_next_chunk(s->workspace, s->text, &start, end)).length)
        add_chunk(s, &chunk, memchr(chunk.at, '@', chunk.length) != NULL);
}

/* A short cut for ASCII letters and perhaps a comma or a period, which is how most sentences start
 * and end. Returns 0, having done nothing, if a rule might apply. */
static int add_word(Splitter *s, u32 start, u32 end) {
    const u8 *at = s->text + start;
    u32 period = s->text[end - 1] == '.', mark = period | (s->text[end - 1] == ',');
    u32 length = end - mark - start, lists = lists_of(s->known, at, at + length);
    u32 ruled_lists = FUSED | period * (ABBREVIATION | NAME | LEADING | NUMBERED);
    if (UNLIKELY((lists & ruled_lists) | (period & (length == 1)))) return 0;
    if (ends_before(s, at)) finish(s);
    Span *spans = s->workspace->spans.at;
    spans[s->count++] = (Span){start, length};
    spans[s->count] = (Span){end - 1, 1};
    s->count += mark;
    s->ending = period ? ROLE_STOP : ROLE_PLAIN;
    s->closed = s->is_item = 0;
    return 1;
}

static void end_line(Splitter *s, int lines) {
    if (lines || s->count == s->line || is_final(s->ending)) finish(s);
    s->line = s->count;
}

/* The gaps that end a piece with one of `bytes` in it. The sum's carry runs up to each. */
static u64 gaps_after(u64 bytes, u64 gaps) { return (~gaps + (bytes & ~gaps)) & gaps; }

/* A window starts where a piece does. Most pieces are ASCII letters, perhaps with a comma after
 * them, in the middle of a sentence. Those need no rule, and take no branch of their own. */
size_t fst_split_text(fst_workspace *workspace, const u8 *text, size_t size, size_t *position, int lines) {
    Splitter s = {.workspace = workspace, .known = fst_known_words(workspace), .text = text};
    size_t start = *position, stop = start + BATCH_BYTES;
    for (Span *spans; start < size && (spans = room(&s, 0)) && !workspace->out_of_memory;) {
        size_t base = start;
        const u8 *window = text + base;
        u64 controls = bytes_between(window, 0, '\t', '\r');
        u64 gaps = controls | bytes_between(window, 0, ' ', ' ');
        u64 letters = bytes_between(window, 32, 'a', 'z');
        u64 commas = bytes_between(window, 0, ',', ',') & letters << 1 & gaps >> 1;
        u64 periods = bytes_between(window, 0, '.', '.') & letters << 1 & gaps >> 1;
        u64 words = gaps_after(letters, gaps) & ~gaps_after(~(letters | commas | periods), gaps);
        u64 rare = ~bytes_between(window, 0, 0, 127) | bytes_between(window, 0, '@', '@');
        u64 ruled = gaps_after(~(letters | commas), gaps) | controls, outlined = gaps_after(rare, gaps);
        if (UNLIKELY(!gaps)) {
            /* A long piece. The next window starts at the gap after it. */
            while (!(gaps = white_space(text + start))) start += WINDOW;
            add_piece(&s, base, start += lowest_bit(gaps), 0);
            continue;
        }
        size_t count = s.count;
        if (s.ending) ruled |= gaps & -gaps;
        for (; gaps; gaps &= gaps - 1) {
            unsigned bit = lowest_bit(gaps);
            u32 end = (u32)base + bit, comma = commas << 1 >> bit & 1, length = end - comma - (u32)start;
            size_t hash = word_hash(word_key(text + start, length), FILTER_BITS);
            if (!UNLIKELY((ruled >> bit & 1) | s.known->maybe_fused[hash])) {
                spans[count] = (Span){(u32)start, length};
                count += length != 0;
                spans[count] = (Span){end - 1, 1};
                count += comma;
                start = end + 1;
                continue;
            }
            s.count = count;
            if (!(words >> bit & 1) || !add_word(&s, (u32)start, end))
                add_piece(&s, start, end, !(outlined >> bit & 1));
            if (text[end] == '\n' || (text[end] == '\r' && text[end + 1] != '\n')) end_line(&s, lines);
            if (!(spans = room(&s, 0))) return 0;
            count = s.count;
            start = end + 1;
            u64 later = gaps & (gaps - 1);
            ruled |= later & -later & -(u64)(s.ending != ROLE_PLAIN);
        }
        s.count = count;
        /* The unfinished sentence is left for the next batch, which will come to the same state. */
        if (start > stop && s.sentence && !workspace->out_of_memory) {
            spans = workspace->spans.at;
            *position = s.sentence < s.count ? spans[s.sentence].start : start;
            return s.sentence;
        }
    }
    finish(&s);
    *position = size;
    return workspace->out_of_memory ? 0 : s.count;
}
