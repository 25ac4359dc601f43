/* Cuts text at Unicode spaces into chunks, and gives each an outline for the rules to read.
 * No token ends before a combining mark, or inside an emoji. */
#include "outline.h"

#include "../../csrc/utf8.h"

#define TEN 1, 1, 1, 1, 1, 1, 1, 1, 1, 1
#define ALPHABET TEN, TEN, 1, 1, 1, 1, 1, 1
const u8 fst_alnums[256] = {['0'] = TEN, ['A'] = ALPHABET, ['a'] = ALPHABET, [AS_LETTER] = 1, [AS_CAPITAL] = 1};

static const u32 stand_ins[] = {
#include "stand_ins.h"
};

/* Reads one character. A text has few that are not ASCII, so the search for each is remembered. */
static u8 next_stand_in(u32 *recents, const u8 **cursor, const u8 *end) {
    u32 point = fst_next_point(cursor, end), *recent = recents + point % RECENT_STAND_INS;
    if (point < 0x80) return (u8)point;
    if (*recent >> 8 != point) {
        U32s ranges = {stand_ins, sizeof stand_ins / sizeof *stand_ins};
        *recent = point << 8 | (u8)stand_ins[fst_range_of(ranges, point << 8 | 0xFF)];
    }
    return (u8)*recent;
}

u8 fst_next_stand_in(u32 *recent, const u8 **cursor, const u8 *end) { return next_stand_in(recent, cursor, end); }

/* What an outline's last byte becomes if a reader sees the next character as part of it, else -1. */
static int merged(u8 last, u8 previous, u8 shown) {
    if (shown == AS_MARK || shown == AS_JOINER) return last;
    if (last == AS_MARK || last == AS_JOINER) return shown; /* with nothing before, it goes with what follows */
    int is_picture = (last == AS_OTHER || last == AS_TONE) &&
                     (shown == AS_TONE || (shown == AS_OTHER && previous == AS_JOINER));
    return is_picture || shown == AS_KEYCAP || (shown == AS_FLAG && last == AS_FLAG) ? AS_OTHER : -1;
}

Chunk fst_next_chunk(Splitter *splitter, u32 *recent, const u8 *text, size_t *position, size_t end) {
    Chunk chunk = {NULL, NULL, 0, 0};
    u8 *outline = fst_reserve(splitter->memory, &splitter->outline, end - *position + 16);
    u32 *offsets = fst_reserve(splitter->memory, &splitter->offsets, (end - *position + 1) * sizeof(u32));
    if (!outline || !offsets) return chunk;
    const u8 *cursor = text + *position, *stop = text + end;
    u32 length = 0;
    for (u8 shown = ' ', last = ' '; offsets[length] = (u32)(cursor - text), cursor < stop;) {
        if (*cursor < 0x80 && last < AS_MARK) { /* the usual case: nothing merges */
            outline[length++] = last = shown = *cursor++;
            continue;
        }
        u8 previous = shown;
        shown = next_stand_in(recent, &cursor, stop);
        if (UNLIKELY(shown == AS_ZERO_WIDTH)) { /* a space, but not in the middle of a word */
            const u8 *next = cursor;
            shown = is_alnum(last) && next < stop && is_alnum(next_stand_in(recent, &next, stop)) ? AS_MARK : ' ';
        }
        if (is_white(shown)) {
            if (length) break;
            continue;
        }
        int both = length ? merged(last, previous, shown) : -1;
        length += both < 0;
        outline[length - 1] = last = both < 0 ? shown : (u8)both;
    }
    memset(outline + length, ' ', 16);
    *position = (size_t)(cursor - text);
    chunk.at = outline;
    chunk.offsets = offsets;
    chunk.length = length;
    return chunk;
}
