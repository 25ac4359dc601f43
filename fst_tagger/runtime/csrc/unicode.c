/* Normal form and case, from the image's tables. text/characters.py is the definition, and
 * text/composing.py explains the steps. */
#include "unicode.h"

#include "../../csrc/utf8.h"

enum { POINT = 0x1FFFFF };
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

u32 fst_category(const fst_model *model, u32 point) {
    return point < 128 ? model->ascii_category[point] : properties(model, point) & CATEGORY_MASK;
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
    for (size_t i = 0; i < word.length; i++) bits |= word.start[i] == '`' ? 0x80 : (u8)word.start[i];
    return bits >= 0x80 && workspace->model->flags & NORMALIZED ? fst_normalize(workspace, word) : word;
}

fst_string fst_lowercase(fst_workspace *workspace, fst_string word) {
    const u8 *cursor = (const u8 *)word.start, *end = cursor + word.length;
    u8 *out = fst_reserve(&workspace->memory, &workspace->lowered, 4 * word.length);
    size_t length = 0;
    if (!out) return word;
    while (cursor < end) {
        if (*cursor < 0x80) {
            out[length++] = (u8)(*cursor + 32 * ((u32)*cursor - 'A' < 26));
            cursor++;
            continue;
        }
        u32 point = fst_next_point(&cursor, end);
        const u32 *record = find_record(workspace->model->lowercase, 2, point, 0);
        length += fst_put_point(out + length, record ? record[1] : point);
    }
    fst_string lowered = {(const char *)out, length};
    return lowered;
}
