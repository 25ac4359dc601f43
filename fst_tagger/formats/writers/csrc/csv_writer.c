/* Each cell is followed by the separator, and the last one then becomes a line end. */
#include "csv_writer.h"

#include "../../../csrc/utf8.h"
#include "values.h"

/* What Python's `\s` matches. */
static int is_any_space(u32 point) {
    return point - '\t' < 5 || point - 0x1C < 5 || point == 0x85 || point == 0xA0 || point == 0x1680 || point - 0x2000 < 11 ||
           point - 0x2028 < 2 || point == 0x202F || point == 0x205F || point == 0x3000;
}

static const u8 *past_digits(const u8 *at, const u8 *end) {
    while (at < end && (u32)*at - '0' < 10) at++;
    return at;
}

/* Whether a number follows the sign at `at`, and then nothing. */
static int is_signed_number(const u8 *at, const u8 *end) {
    const u8 *digits = at + 1;
    at = past_digits(digits, end);
    if (at < end && (*at == '.' || *at == ',')) at = past_digits(digits = at + 1, end);
    if (at > digits && at < end && (*at | 32) == 'e') {
        digits = at + 1 + (at + 1 < end && (at[1] == '-' || at[1] == '+'));
        at = past_digits(digits, end);
    }
    return at > digits && at == end;
}

/* formula_guard.py is the twin. */
static int needs_guard(fst_string cell) {
    const u8 *start = (const u8 *)cell.start, *at = start, *end = at + cell.length;
    while (at < end && *at == '\'') at++;
    if (at < end && (*at == '\t' || *at == '\r')) return 1;
    while (at < end) {
        int is_first = at == start;
        u32 point = fst_next_point(&at, end);
        if (point == '-' || point == '+') return !is_first || !is_signed_number(start, end);
        if (!is_any_space(point)) return point == '=' || point == '@';
    }
    return 0;
}

static u8 *odd_cell(u8 *out, fst_string cell, const Settings *settings) {
    int is_quoted = 0;
    for (size_t i = 0; i < cell.length; i++) {
        u8 byte = (u8)cell.start[i];
        is_quoted |= byte == settings->output_separator || byte == '"' || byte == '\n' || byte == '\r';
    }
    if (is_quoted) *out++ = '"';
    if (!settings->verbatim && needs_guard(cell)) *out++ = '\'';
    for (size_t i = 0; i < cell.length; i++)
        if ((*out++ = (u8)cell.start[i]) == '"') *out++ = '"';
    if (is_quoted) *out++ = '"';
    return out;
}

/* No formula starts with a letter, a digit, or a comma, a period or the like. */
static inline int may_need_guard(u8 first) {
    const u64 below_64 = 0x1F0003E00u | (u64)1 << '\'' | (u64)1 << '+' | (u64)1 << '-' | (u64)1 << '=';
    return ((first < 64) & (int)(below_64 >> (first & 63))) | (first == '@') | (first >= 0x80);
}

static ALWAYS_INLINE int put_csv_cell(Batch *batch, Pen *pen, fst_string cell, u8 separator) {
    if (!make_room(batch, pen, 2 * (u64)cell.length + 4)) return 0;
    if (UNLIKELY(has_special(cell, separator) | may_need_guard((u8)*cell.start)))
        pen->at = odd_cell(pen->at, cell, batch->settings);
    else
        put_padded(pen, cell);
    *pen->at++ = separator;
    return 1;
}

/* A token's tags with spaces between them, in buffers->values. */
static fst_string joined_tags(Batch *batch, size_t i, const u16 *added) {
    const Column *names = &batch->tag_names;
    u8 *start = fst_reserve(batch->memory, &batch->buffers->values, (*added + 1) * ((size_t)names->longest + 1) + NAME_PADDING);
    Pen pen = {start, NULL};
    for (size_t j = 0; start && j <= *added; j++) {
        put_padded(&pen, value_at(names, j ? added[j] : batch->tags[i]));
        *pen.at++ = ' ';
    }
    return (fst_string){(const char *)start, start ? (size_t)(pen.at - start) - 1 : 0};
}

/* What all rows of a record start with: its other cells and its number. It is written into the output to
 * be quoted, and then moved to buffers->given. */
static fst_string row_start(Batch *batch, size_t record) {
    const Settings *settings = batch->settings;
    const Span *cells = (const Span *)batch->buffers->kept.at + record * settings->width;
    const size_t first = batch->written;
    Pen pen;
    int sound = take_pen(batch, &pen);
    for (size_t i = 0; sound && i < settings->width; i++)
        if (i != settings->place)
            sound = put_csv_cell(batch, &pen, string_in(batch->source, cells[i]), settings->output_separator);
    if (!sound || !make_room(batch, &pen, LONGEST_NUMBER)) return (fst_string){NULL, 0};
    put_number(&pen, settings->first + batch->records_before + record + 1);
    *pen.at++ = settings->output_separator;
    const u8 *start = (const u8 *)batch->buffers->output.at + first;
    size_t length = (size_t)(pen.at - start);
    char *kept = fst_reserve(batch->memory, &batch->buffers->given, length + NAME_PADDING);
    batch->written = first;
    return (fst_string){kept ? memcpy(kept, start, length) : NULL, length};
}

int fst_write_csv(Batch *batch) {
    const u8 separator = batch->settings->output_separator;
    const size_t most_held = batch->settings->most_held;
    const Span *words = batch->columns[WORDS].spans;
    const u16 *added = batch->added;
    Column columns[COLUMN_COUNT];
    size_t width = 0;
    for (int i = 0; i < COLUMN_COUNT; i++)
        if (batch->columns[i].spans) columns[width++] = batch->columns[i];
    for (size_t record = 0; record < batch->record_count; record++) {
        const size_t first = batch->records[record].first, end = batch->records[record + 1].first;
        const fst_string start = row_start(batch, record);
        if (!start.start) return 0;
        Pen pen = pen_of(batch);
        if (first == end) { /* an empty text still has a row, for its other cells */
            put_wide(&pen, start);
            memset(pen.at, separator, COLUMN_COUNT + 1);
            pen.at += width + (added != NULL);
            *pen.at++ = '\n';
        }
        for (size_t i = first, sentence = 1; i < end; i++, added = added ? added + 1 + *added : NULL) {
            if (!words[i].length) {
                sentence++;
                continue;
            }
            if (!spill_if_large(batch, &pen, most_held) || !make_room(batch, &pen, (u64)start.length + LONGEST_NUMBER)) return 0;
            put_wide(&pen, start);
            put_id(&pen, sentence);
            *pen.at++ = separator;
            for (size_t column = 0; column < width; column++)
                if (!put_csv_cell(batch, &pen, shown_at(columns + column, i), separator)) return 0;
            fst_string tags = added ? joined_tags(batch, i, added) : start;
            if (added && (!tags.start || !put_csv_cell(batch, &pen, tags, separator))) return 0;
            pen.at[-1] = '\n';
        }
        lay_pen(batch, pen);
    }
    return 1;
}
