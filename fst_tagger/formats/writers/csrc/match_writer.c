#include "match_writer.h"

#include "values.h"

typedef struct { int64_t line, column, offset, left, start, end, right; } Row;

/* One batch's part of the output. */
typedef struct {
    Pen pen;
    size_t rows;        /* where they start in the output */
    int64_t characters; /* of the text so far */
} Portion;

enum { STRIDE = 192 }; /* bytes whose count fits a byte, which compilers turn into vector instructions */

static size_t characters_in(const u8 *text, size_t start, size_t end) {
    size_t count = 0;
    for (; start + STRIDE <= end; start += STRIDE) {
        u8 some = 0;
        for (int i = 0; i < STRIDE; i++) some += (text[start + i] & 0xC0) != 0x80;
        count += some;
    }
    for (; start < end; start++) count += (text[start] & 0xC0) != 0x80;
    return count;
}

static inline u8 ends_line(const u8 *at) { return (at[0] == '\n') | ((at[0] == '\r') & (at[1] != '\n')); }

/* Moves on to a byte of the source. A reader may have changed its own copy, to undo quotes. */
static const LineCount *count_up_to(Batch *batch, size_t byte) {
    const u8 *text = batch->settings->source;
    LineCount *count = &batch->lines;
    size_t at = count->byte, lines = 0, line_start = byte;
    for (; at + STRIDE <= byte; at += STRIDE) {
        u8 some = 0;
        for (int i = 0; i < STRIDE; i++) some += ends_line(text + at + i);
        lines += some;
    }
    for (; at < byte; at++) lines += ends_line(text + at);
    while (lines && !ends_line(text + line_start - 1)) line_start--;
    count->characters += characters_in(text, count->byte, byte);
    if (lines) count->line_start = count->characters - characters_in(text, line_start, byte);
    count->lines += lines, count->byte = byte;
    return count;
}

static int put_text(Batch *batch, Portion *part, fst_string text) {
    if (!make_room(batch, &part->pen, text.length)) return 0;
    put_bytes(&part->pen, text.start, text.length);
    part->characters += (int64_t)characters_in((const u8 *)text.start, 0, text.length);
    return 1;
}

static int put_joined(Batch *batch, Portion *part, const Column *values, size_t first, size_t stop) {
    for (size_t i = first; i < stop; i++)
        if ((i > first && !put_text(batch, part, (fst_string){" ", 1})) || !put_text(batch, part, shown_at(values, i))) return 0;
    return 1;
}

static void put_row(Batch *batch, const Portion *part, size_t match, Row row) {
    memcpy((u8 *)batch->buffers->output.at + part->rows + match * sizeof row, &row, sizeof row);
}

static int put_values(Batch *batch, Portion *part, const Column *values) {
    for (size_t i = 0; i < batch->match_count; i++) {
        const Span match = batch->matches[i];
        const int64_t start = part->characters;
        if (!values->spans || !put_joined(batch, part, values, match.start, match.start + match.length)) return 0;
        put_row(batch, part, i, (Row){0, 0, -1, start, start, part->characters, part->characters});
    }
    return 1;
}

/* The record that the last match was in, and how far its characters have been counted. */
typedef struct { size_t record, byte, characters; } InRecord;

static void place_in_record(Batch *batch, InRecord *in, size_t token, Row *row) {
    const Settings *settings = batch->settings;
    const size_t byte = batch->places.spans[token].start;
    while (batch->records[in->record + 1].text_start <= byte) *in = (InRecord){in->record + 1, batch->records[in->record + 1].text_start, 0};
    in->characters += characters_in(batch->places.text, in->byte, byte), in->byte = byte;
    row->column = row->offset = (int64_t)in->characters;
    if (settings->text_starts) {
        row->line = (int64_t)(settings->first + batch->records_before + in->record + 1);
        return;
    }
    const Span *cells = batch->buffers->kept.at;
    const Span start = settings->width ? cells[in->record * settings->width] : batch->records[in->record].line;
    row->line = (int64_t)(settings->line + count_up_to(batch, start.start)->lines);
}

static void place_in_source(Batch *batch, size_t token, Row *row) {
    const Settings *settings = batch->settings;
    const LineCount *count = count_up_to(batch, batch->places.spans[token].start);
    row->line = (int64_t)(settings->line + count->lines);
    if (batch->is_raw_text) {
        row->column = (int64_t)(count->characters - count->line_start + (count->lines ? 0 : settings->column));
        row->offset = (int64_t)(settings->first + count->characters);
    } else {
        row->column = settings->has_word_lines ? 0 : row->start - row->left;
        row->offset = -1;
    }
}

/* How many characters are shown from one token's start to another's start, or with `to_end` to its end. Tokens
 * that came as such are shown with a space between them. */
static int64_t shown_between(const Batch *batch, size_t from, size_t to, int to_end) {
    const u8 *text = batch->places.text;
    const Span *spans = batch->places.spans;
    size_t count = to_end ? characters_in(text, spans[to].start, spans[to].start + spans[to].length) : 0;
    if (batch->is_raw_text) return (int64_t)(count + characters_in(text, spans[from].start, spans[to].start));
    for (; from < to; from++) count += 1 + characters_in(text, spans[from].start, spans[from].start + spans[from].length);
    return (int64_t)count;
}

static int put_sentence(Batch *batch, Portion *part, size_t first, size_t stop) {
    const Span *spans = batch->places.spans;
    if (!batch->is_raw_text) return put_joined(batch, part, &batch->places, first, stop);
    const Span whole = {spans[first].start, spans[stop - 1].start + spans[stop - 1].length - spans[first].start};
    return put_text(batch, part, string_in(batch->places.text, whole));
}

static int put_sentences(Batch *batch, Portion *part) {
    InRecord in = {0, 0, 0};
    Row row = {0, 0, 0, 0, 0, 0, 0};
    for (size_t i = 0, token = 0, stop = 0; i < batch->match_count; i++) {
        const Span match = batch->matches[i];
        if (match.start >= stop) {
            for (token = match.start; token && !is_edge(batch, token - 1);) token--;
            for (stop = match.start; !is_edge(batch, stop);) stop++;
            row.left = row.start = part->characters;
            if (!put_sentence(batch, part, token, stop)) return 0;
            row.right = part->characters;
        }
        row.start += shown_between(batch, token, match.start, 0);
        token = match.start;
        row.end = row.start + shown_between(batch, token, token + match.length - 1, 1);
        if (batch->records) place_in_record(batch, &in, token, &row);
        else place_in_source(batch, token, &row);
        put_row(batch, part, i, row);
    }
    return 1;
}

int fst_write_matches(Batch *batch) {
    const int shows = batch->settings->shows;
    u64 head[2] = {batch->match_count, 0};
    const u64 row_bytes = shows == SHOWS_NOTHING ? 0 : head[0] * sizeof(Row);
    const size_t start = batch->written;
    Portion part = {.rows = start + sizeof head};
    if (!batch->match_count) return 1;
    if (shows == SHOWS_SENTENCE && batch->lacks_byte_order_marks) return 0; /* offsets count them */
    if (!take_pen(batch, &part.pen) || !make_room(batch, &part.pen, sizeof head + row_bytes)) return 0;
    part.pen.at += sizeof head + row_bytes;
    if (shows == SHOWS_SENTENCE && !put_sentences(batch, &part)) return 0;
    if (shows >= SHOWS_WORDS && !put_values(batch, &part, batch->columns + (shows == SHOWS_WORDS ? WORDS : LEMMAS))) return 0;
    lay_pen(batch, part.pen);
    head[1] = batch->written - part.rows - row_bytes;
    memcpy((u8 *)batch->buffers->output.at + start, head, sizeof head);
    return 1;
}
