/* The bytes are those of json.dumps. Each item is followed by a comma and a space, which the end of its
 * list or object takes back. */
#include "json_writer.h"

#include "characters.h"
#include "values.h"

enum { ESCAPE_BYTES = 6, KEY_BYTES = 32 };

static int needs_escape(u8 byte) { return byte < ' ' || byte == '"' || byte == '\\'; }

static u8 *escaped(u8 *out, fst_string string) {
    static const char meanings[] = "\"\\\b\f\n\r\t", names[] = "\"\\bfnrt", hexadecimal[] = "0123456789abcdef";
    for (size_t i = 0; i < string.length; i++) {
        u8 byte = (u8)string.start[i];
        if (!needs_escape(byte)) {
            *out++ = byte;
            continue;
        }
        const char *meaning = memchr(meanings, byte, sizeof meanings - 1);
        const char escape[] = {'\\', meaning ? names[meaning - meanings] : 'u', '0', '0',
                               hexadecimal[byte >> 4], hexadecimal[byte & 15]};
        memcpy(out, escape, ESCAPE_BYTES);
        out += meaning ? 2 : ESCAPE_BYTES;
    }
    return out;
}

static ALWAYS_INLINE int put_item(Batch *batch, Pen *pen, fst_string string, int is_plain) {
    if (!make_room(batch, pen, (u64)ESCAPE_BYTES * string.length + 4)) return 0;
    *pen->at++ = '"';
    if (!is_plain && UNLIKELY(has_special(string, '\\')))
        pen->at = escaped(pen->at, string);
    else
        put_padded(pen, string);
    PUT(pen, "\", ");
    return 1;
}

static inline void end_list(Pen *pen) {
    pen->at -= 2 * (pen->at[-1] != '[');
    PUT(pen, "], ");
}

static ALWAYS_INLINE int put_key(Batch *batch, Pen *pen, int key, u32 taken) {
    const char *name = json_key(batch->settings, key);
    fst_string prefix = batch->settings->key_prefix;
    if (!make_room(batch, pen, KEY_BYTES + (u64)prefix.length)) return 0;
    *pen->at++ = '"';
    if (UNLIKELY(taken >> key & 1)) put_bytes(pen, prefix.start, prefix.length);
    while (*name) *pen->at++ = (u8)*name++;
    PUT(pen, "\": ");
    return 1;
}

/* What lasts from one object to the next. */
typedef struct {
    int is_plain[COLUMN_COUNT]; /* whether no name of the column needs an escape */
    const u16 *added;
} JsonState;

static int has_plain_names(const Column *column) {
    Span last = column->count ? column->spans[column->count - 1] : (Span){0, 0};
    return column->numbers && !has_special((fst_string){(const char *)column->text, last.start + last.length}, '\\');
}

static ALWAYS_INLINE int put_k_best(Batch *batch, Pen *pen, JsonState *state, size_t start, size_t end) {
    const u16 *added = state->added;
    for (size_t i = start; i < end; i++, added += 1 + *added) {
        if (!batch->columns[WORDS].spans[i].length) continue;
        *pen->at++ = '[';
        if (!put_item(batch, pen, value_at(batch->columns + TAGS, i), state->is_plain[TAGS])) return 0;
        for (size_t j = 1; j <= *added; j++)
            if (!put_item(batch, pen, value_at(&batch->tag_names, added[j]), state->is_plain[TAGS])) return 0;
        end_list(pen);
    }
    state->added = added;
    return 1;
}

static ALWAYS_INLINE int put_offsets(Batch *batch, Pen *pen, size_t start, size_t end) {
    const Span *spans = batch->places.spans;
    const u64 first = batch->settings->first;
    CharacterCount count = batch->characters;
    PUT(pen, "\"offsets\": [");
    for (size_t i = start; i + 1 < end; i++) {
        if (!make_room(batch, pen, 2 * LONGEST_NUMBER)) return 0;
        *pen->at++ = '[';
        put_number(pen, first + character_at(batch, &count, spans[i].start));
        PUT(pen, ", ");
        put_number(pen, first + character_at(batch, &count, spans[i].start + spans[i].length));
        PUT(pen, "], ");
    }
    end_list(pen);
    batch->characters = count;
    return 1;
}

/* Our keys for the tokens from `start` to `end`, which are whole sentences, and the object's end. */
static int finish_object(Batch *batch, JsonState *state, size_t start, size_t end, u32 taken) {
    const Span *spans = batch->columns[WORDS].spans;
    Pen pen = pen_of(batch);
    for (int key = 0; key < COLUMN_COUNT; key++) {
        const Column column = batch->columns[key];
        const int is_plain = state->is_plain[key], may_be_empty = key == LEMMAS;
        if (!column.spans) continue;
        if (!put_key(batch, &pen, key, taken)) return 0;
        *pen.at++ = '[';
        for (size_t i = start; i + 1 < end; i++)
            if (spans[i].length &&
                !put_item(batch, &pen, may_be_empty ? shown_at(&column, i) : value_at(&column, i), is_plain))
                return 0;
        end_list(&pen);
    }
    if (batch->added) {
        if (!put_key(batch, &pen, K_BEST_KEY, taken)) return 0;
        *pen.at++ = '[';
        if (!put_k_best(batch, &pen, state, start, end)) return 0;
        end_list(&pen);
    }
    if (batch->is_raw_text && !batch->records && !put_offsets(batch, &pen, start, end)) return 0;
    fst_string file = batch->settings->file;
    if (file.length) {
        if (!put_key(batch, &pen, FILE_KEY, taken) || !make_room(batch, &pen, file.length)) return 0;
        put_bytes(&pen, file.start, file.length);
        PUT(&pen, ", ");
    }
    pen.at -= 2;
    PUT(&pen, "}\n");
    return lay_pen(batch, pen);
}

/* An object's start, with a record's own fields: a line of JSON as it is, or a table's cells. */
static int start_object(Batch *batch, const Record *record) {
    const Settings *settings = batch->settings;
    const char *heading = settings->headings.start, *headings_end = heading ? heading + settings->headings.length : NULL;
    Pen pen;
    if (!take_pen(batch, &pen) || !make_room(batch, &pen, record ? record->line.length : 0)) return 0;
    if (record && !heading) {
        put_padded(&pen, string_in(batch->source, record->line));
        PUT(&pen, ", ");
        return lay_pen(batch, pen);
    }
    *pen.at++ = '{';
    for (size_t i = 0; record && i < settings->width; i++) {
        const Span *cells = (const Span *)batch->buffers->kept.at + (size_t)(record - batch->records) * settings->width;
        const char *end = memchr(heading, '\n', (size_t)(headings_end - heading));
        if (!end || !make_room(batch, &pen, (size_t)(end - heading))) return 0;
        put_bytes(&pen, heading, (size_t)(end - heading));
        heading = end + 1;
        if (!put_item(batch, &pen, string_in(batch->source, cells[i]), 0)) return 0;
    }
    return lay_pen(batch, pen);
}

int fst_write_json(Batch *batch) {
    JsonState state = {.added = batch->added};
    for (int key = 0; key < COLUMN_COUNT; key++) state.is_plain[key] = has_plain_names(batch->columns + key);
    for (size_t i = 0; i < batch->record_count; i++) {
        const Record *record = batch->records + i;
        if (!start_object(batch, record) ||
            !finish_object(batch, &state, record->first, record[1].first, record->taken))
            return 0;
    }
    for (size_t start = 0, end = 0; !batch->records && start < batch->count; start = end) {
        while (batch->columns[WORDS].spans[end++].length) continue;
        if (!start_object(batch, NULL) || !finish_object(batch, &state, start, end, 0)) return 0;
    }
    return 1;
}
