/* Writes a line of JSON for each sentence, byte for byte as json.dumps does in formats/write.py.
 * Each item is followed by a comma and a space, which the list's end takes back. */
#include "convert.h"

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

static ALWAYS_INLINE int put_escaped_item(Batch *batch, Pen *pen, fst_string string) {
    if (!make_room(batch, pen, (u64)ESCAPE_BYTES * string.length + 1)) return 0;
    *pen->at++ = '"';
    pen->at = escaped(pen->at, string);
    PUT(pen, "\", ");
    return 1;
}

static inline void end_list(Pen *pen) {
    pen->at -= 2;
    PUT(pen, "], ");
}

/* The next byte that needs an escape if it is in a token, or the batch's end. No token has a tab or LF. */
static size_t next_to_escape(const Batch *batch, size_t from) {
    for (; from < batch->end && from < batch->size; from += 64) {
        const u8 *at = batch->text + from;
        u64 found = bytes_between(at, 0, 0, '\t' - 1) | bytes_between(at, 0, '\n' + 1, ' ' - 1) |
                    bytes_between(at, 0, '"', '"') | bytes_between(at, 0, '\\', '\\');
        if (found) return from + lowest_bit(found);
    }
    return batch->end;
}

/* The same for a byte beyond ASCII. Up to it, bytes count as characters. */
static size_t next_beyond_ascii(const Batch *batch, size_t from) {
    for (; from < batch->end; from += 64) {
        u64 found = ~bytes_between(batch->text + from, 0, 0, 127);
        if (found) return from + lowest_bit(found);
    }
    return from;
}

/* Places must come in order. All is ASCII from extras->byte to *ascii_end. */
static ALWAYS_INLINE u64 character_at(const Batch *batch, Extras *extras, size_t *ascii_end, size_t byte) {
    while (UNLIKELY(byte > *ascii_end)) {
        extras->character += *ascii_end - extras->byte + ((batch->text[*ascii_end] & 0xC0) != 0x80);
        *ascii_end = next_beyond_ascii(batch, extras->byte = *ascii_end + 1);
    }
    return extras->character + (byte - extras->byte);
}

static ALWAYS_INLINE int put_tag_item(Batch *batch, Pen *pen, const fst_model *m, int are_plain, u32 tag) {
    if (UNLIKELY(!are_plain)) return put_escaped_item(batch, pen, tag_name(m, tag));
    if (!make_room(batch, pen, m->longest_tag)) return 0;
    *pen->at++ = '"';
    put_tag(pen, m, tag);
    PUT(pen, "\", ");
    return 1;
}

static int put_annotations(Batch *batch, const Extras *extras, size_t start, size_t end) {
    const char *other = batch->workspace->model->flags & UPOS_TAGS ? "\"xpos\": [" : "\"upos\": [";
    const struct { u32 flag; const char *key; } lists[] = {
        {HAS_LEMMAS, "\"lemmas\": ["}, {HAS_OTHER_TAGS, other}, {HAS_FEATURES, "\"feats\": ["}};
    Pen pen = pen_at(batch, batch->written);
    for (size_t list = 0; list < sizeof lists / sizeof *lists; list++) {
        u32 flag = lists[list].flag;
        if (!(extras->gives & flag)) continue;
        if (!make_room(batch, &pen, KEY_BYTES)) return 0;
        put_bytes(&pen, lists[list].key, strlen(lists[list].key));
        for (size_t i = start; i < end; i++) {
            fst_string value = flag == HAS_LEMMAS ? lemma_at(extras, i)
                                                  : analysis_at(extras, i, flag == HAS_FEATURES ? FEATURES : OTHER_TAG);
            if (!put_escaped_item(batch, &pen, value.length ? value : (fst_string){"_", 1})) return 0;
        }
        end_list(&pen);
    }
    lay_pen(batch, pen);
    return 1;
}

void fst_write_jsonl(Batch *batch, Extras *extras) {
    const fst_model *m = batch->workspace->model;
    const Span *spans = batch->spans;
    const u16 *tags = batch->tags, *added = batch->added;
    const u8 *text = batch->text;
    int are_plain = 1;
    for (size_t i = 0; i < m->tag_text.size; i++) are_plain &= !needs_escape(m->tag_text.at[i]);
    size_t odd = next_to_escape(batch, batch->start);
    size_t ascii_end = extras->is_raw_text ? next_beyond_ascii(batch, extras->byte) : 0;
    Pen pen;
    if (!take_pen(batch, &pen)) return;
    for (size_t start = 0, end; start < batch->count; start = end + 1) {
        if (!make_room(batch, &pen, KEY_BYTES)) return;
        PUT(&pen, "{\"tokens\": [");
        for (end = start; spans[end].length; end++) {
            Span word = spans[end];
            if (UNLIKELY(word.start + word.length > odd)) {
                if (odd < word.start) odd = next_to_escape(batch, word.start);
                if (word.start + word.length > odd) {
                    if (!put_escaped_item(batch, &pen, batch_string(batch, word))) return;
                    continue;
                }
            }
            if (!make_room(batch, &pen, word.length)) return;
            *pen.at++ = '"';
            put_span(&pen, text, word);
            PUT(&pen, "\", ");
        }
        end_list(&pen);
        PUT(&pen, "\"tags\": [");
        for (size_t i = start; i < end; i++)
            if (!put_tag_item(batch, &pen, m, are_plain, tags[i])) return;
        end_list(&pen);
        if (extras->gives) {
            lay_pen(batch, pen);
            if (!put_annotations(batch, extras, start, end)) return;
            pen = pen_at(batch, batch->written);
        }
        if (added) {
            PUT(&pen, "\"k_best\": [");
            for (size_t i = start; i < end; i++) {
                *pen.at++ = '[';
                if (!put_tag_item(batch, &pen, m, are_plain, tags[i])) return;
                for (size_t extra = *added++; extra; extra--)
                    if (!put_tag_item(batch, &pen, m, are_plain, *added++)) return;
                end_list(&pen);
            }
            end_list(&pen);
            added += 1 + *added;
        }
        if (extras->is_raw_text) {
            PUT(&pen, "\"offsets\": [");
            for (size_t i = start; i < end; i++) {
                if (!make_room(batch, &pen, 2 * LONGEST_NUMBER)) return;
                *pen.at++ = '[';
                put_number(&pen, character_at(batch, extras, &ascii_end, spans[i].start));
                PUT(&pen, ", ");
                put_number(&pen, character_at(batch, extras, &ascii_end, spans[i].start + spans[i].length));
                PUT(&pen, "], ");
            }
            end_list(&pen);
        }
        pen.at -= 2;
        PUT(&pen, "}\n");
    }
    if (extras->is_raw_text) {
        size_t counted = batch->end < batch->size ? batch->end : batch->size;
        extras->character = character_at(batch, extras, &ascii_end, counted);
        extras->byte = counted;
    }
    lay_pen(batch, pen);
}
