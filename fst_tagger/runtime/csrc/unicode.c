/* Normal form and case, from the image's tables. text/characters.py is the definition, and
 * text/composing.py explains the steps. */
#include "unicode.h"

#include "../../csrc/utf8.h"

enum { POINT = 0x1FFFFF, IDEOGRAPHIC = 0x3000 };
enum { SYLLABLES = 0xAC00, LEADS = 0x1100, VOWELS = 0x1161, TRAILS = 0x11A7 };
enum { LEAD_COUNT = 19, VOWEL_COUNT = 21, TRAIL_COUNT = 28, SYLLABLE_COUNT = 11172 };

/* The record of `width` words that begins with `first`, and with `second` unless that is 0. */
static const u32 *find_record(U32s table, size_t width, u32 first, u32 second) {
    size_t low = 0, high = table.size / width;
    while (low < high) {
        size_t middle = (low + high) / 2;
        const u32 *record = table.at + middle * width;
        if (record[0] == first && (!second || record[1] == second)) return record;
        if (record[0] < first || (record[0] == first && record[1] < second))
            low = middle + 1;
        else
            high = middle;
    }
    return NULL;
}

static u32 properties(const fst_model *model, u32 point) {
    return model->properties.at[fst_range_of(model->range_starts, point)];
}

/* A character with its combining class and its place above it, so that sorting is stable. */
static u64 sortable(const fst_model *model, u32 point, size_t place) {
    u64 combining = point < 0x300 ? 0 : properties(model, point) >> 8;
    return combining << 56 | (u64)place << 21 | (point & POINT);
}

static int ascending(const void *a, const void *b) {
    return (*(const u64 *)a > *(const u64 *)b) - (*(const u64 *)a < *(const u64 *)b);
}

static u32 composed(const fst_model *model, u32 first, u32 second) {
    if (second < 0x300) return 0;
    if (first - LEADS < LEAD_COUNT && second - VOWELS < VOWEL_COUNT)
        return SYLLABLES + ((first - LEADS) * VOWEL_COUNT + second - VOWELS) * TRAIL_COUNT;
    if (first - SYLLABLES < SYLLABLE_COUNT && (first - SYLLABLES) % TRAIL_COUNT == 0 &&
        second - TRAILS - 1 < TRAIL_COUNT - 1)
        return first + second - TRAILS;
    const u32 *record = find_record(model->compositions, 3, first, second);
    return record ? record[2] & POINT : 0;
}

static int may_join_the_last(const fst_model *model, u32 point) {
    int found = sortable(model, point, 0) >> 56 || (point >= VOWELS && point < TRAILS + TRAIL_COUNT);
    for (size_t i = 1; point >= 0x300 && i < model->compositions.size; i += 3) found |= model->compositions.at[i] == point;
    return found;
}

/* Whether a word of only such characters is its own normal form. */
static int stays_as_it_is(const fst_model *model, u32 point) {
    const u32 *record = find_record(model->decompositions, 5, point, 0);
    u32 whole = record ? record[1] & POINT : point;
    if (point < 0x80 || !whole || may_join_the_last(model, whole)) return 0;
    for (int i = 2; record && i < 5 && record[i] && whole; i++)
        whole = sortable(model, record[i], 0) >> 56 < sortable(model, record[i - 1], 0) >> 56 ? 0 : composed(model, whole, record[i] & POINT);
    return whole == point && !find_record(model->quotes, 2, point, 0);
}

/* The test for `is_normal` is slow, so it is only for what will be remembered for a while. */
const Character *fst_read_character(const Alphabet *alphabet, const u8 *at, const u8 *end, Character *spare) {
    const fst_model *m = alphabet->model;
    const u8 *cursor = at;
    const u32 point = fst_next_point(&cursor, end);
    const u8 length = (u8)(cursor - at);
    u8 spelt[4] = {0};
    const int is_kept = alphabet->recent && length > 1 && fst_put_point(spelt, point) == length && !memcmp(spelt, at, length);
    const u32 bytes = load32(spelt);
    Character *found = is_kept ? alphabet->recent + (cursor[-2] * 64u + cursor[-1] + alphabet->shift) % RECENT_CHARACTERS : spare;
    if (is_kept && found->bytes == bytes && found->model == m) return found;
    const u32 *lower = find_record(m->lowercase, 2, point, 0);
    const u8 lower_length = (u8)fst_put_point(spelt, lower ? lower[1] : point);
    *found = (Character){m, bytes, load32(spelt), m->classes.at[fst_range_of(m->class_starts, point)], length, lower_length,
                         properties(m, point) & CATEGORY_MASK, is_kept && point < IDEOGRAPHIC && stays_as_it_is(m, point)};
    return found;
}

static int is_normal(const fst_workspace *workspace, fst_string word) {
    const Alphabet alphabet = alphabet_of(workspace);
    Character spare;
    for (const u8 *at = (const u8 *)word.start, *end = at + word.length; at < end;) {
        if (*at < 0x80) {
            if (*at++ == '`') return 0;
            continue;
        }
        const Character *character = character_from(&alphabet, at, end, &spare);
        if (!character->is_normal) return 0;
        at += character->length;
    }
    return 1;
}

/* Hangul syllables stay whole: composing gives the same result for them. */
static size_t decompose(fst_workspace *workspace, fst_string word) {
    const fst_model *model = workspace->model;
    const u8 *cursor = (const u8 *)word.start, *end = cursor + word.length;
    size_t count = 0;
    while (cursor < end) {
        u64 *points = fst_reserve(&workspace->memory, &workspace->points, (count + 4) * sizeof(u64));
        if (!points) return 0;
        u32 point = fst_next_point(&cursor, end);
        const u32 *record = point < 0x80 ? NULL : find_record(model->decompositions, 5, point, 0);
        if (!record) points[count] = sortable(model, point, count), count++;
        for (int i = 1; record && i < 5 && record[i]; i++)
            points[count] = sortable(model, record[i], count), count++;
    }
    u64 *points = workspace->points.at;
    for (size_t start = 0, stop; start < count; start = stop + 1) {
        for (stop = start; stop < count && points[stop] >> 56;) stop++;
        if (stop > start + 1) fst_sort(points + start, stop - start, sizeof(u64), ascending);
    }
    return count;
}

static int is_ascii_alnum(u8 c) { return (u32)(c | 32) - 'a' < 26 || (u32)c - '0' < 10; }

/* A single ` beside an ASCII letter or digit is an apostrophe. Others are Penn's quotes. */
static void make_apostrophes(u8 *word, size_t length) {
    for (size_t i = 0; i < length; i++) {
        if (word[i] != '`') continue;
        u8 left = i ? word[i - 1] : ' ', right = i + 1 < length ? word[i + 1] : ' ';
        if (left != '`' && right != '`' && (is_ascii_alnum(left) || is_ascii_alnum(right))) word[i] = '\'';
    }
}

fst_string fst_normalize(fst_workspace *workspace, fst_string word) {
    const fst_model *model = workspace->model;
    if (is_normal(workspace, word)) return word;
    size_t count = decompose(workspace, word), kept = 0, starter = SIZE_MAX, length = 0;
    u64 *points = workspace->points.at;
    for (size_t i = 0; i < count; i++) {
        u64 combining = points[i] >> 56;
        int reaches = starter != SIZE_MAX && (starter + 1 == kept || points[kept - 1] >> 56 < combining);
        u32 both = reaches ? composed(model, points[starter] & POINT, points[i] & POINT) : 0;
        if (both) {
            points[starter] = both;
        } else {
            if (!combining) starter = kept;
            points[kept++] = points[i];
        }
    }
    u8 *out = fst_reserve(&workspace->memory, &workspace->normal, 4 * kept);
    if (!out || !kept) return word; /* a word of nothing but invisible characters keeps them */
    for (size_t i = 0; i < kept; i++) {
        const u32 *quote = find_record(model->quotes, 2, points[i] & POINT, 0);
        length += fst_put_point(out + length, quote ? quote[1] : points[i] & POINT);
    }
    if (model->ascii_category['`'] == GRAVE) make_apostrophes(out, length);
    fst_string normal = {(const char *)out, length};
    return normal;
}

fst_string fst_normal_form(fst_workspace *workspace, fst_string word) {
    u8 bits = 0;
    for (size_t i = 0; i < word.length && bits < 0x80; i++) bits |= word.start[i] == '`' ? 0x80 : (u8)word.start[i];
    return bits >= 0x80 && workspace->model->flags & NORMALIZED ? fst_normalize(workspace, word) : word;
}

fst_string fst_lowercase(fst_workspace *workspace, fst_string word) {
    const u8 *cursor = (const u8 *)word.start, *end = cursor + word.length;
    u8 *out = fst_reserve(&workspace->memory, &workspace->lowered, 4 * word.length);
    size_t length = 0;
    if (!out) return word;
    const Alphabet alphabet = alphabet_of(workspace);
    while (cursor < end) {
        if (*cursor < 0x80) {
            out[length++] = (u8)(*cursor + 32 * ((u32)*cursor - 'A' < 26));
            cursor++;
            continue;
        }
        Character spare;
        const Character character = *character_from(&alphabet, cursor, end, &spare);
        memcpy(out + length, &character.lower, sizeof character.lower);
        length += character.lower_length, cursor += character.length;
    }
    fst_string lowered = {(const char *)out, length};
    return lowered;
}
