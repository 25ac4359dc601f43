/* Cuts text at Unicode spaces into chunks, and gives each an outline for the rules to read.
 * No token ends before a combining mark, or inside an emoji. */
#include "text.h"

enum { JOINER = 0x200D };

static const u8 by_category[8] = {AS_OTHER, AS_LETTER, AS_CAPITAL, AS_LETTER, '1', AS_MARK, ' ', AS_OTHER};
static const struct { u32 low, high; u8 shown; } ranges[] = {
    {0x00AB, 0x00AB, AS_OPEN},
    {0x00AD, 0x00AD, AS_MARK}, /* soft hyphen */
    {0x00BB, 0x00BB, AS_CLOSE},
    {0x02BC, 0x02BC, '\''},
    {0x200C, 0x200F, AS_MARK}, /* joiners and direction marks */
    {0x2010, 0x2011, '-'},
    {0x2012, 0x2015, AS_DASH},
    {0x2018, 0x2018, '`'},
    {0x2019, 0x2019, '\''},
    {0x201C, 0x201C, AS_OPEN},
    {0x201D, 0x201D, AS_CLOSE},
    {0x201E, 0x201E, AS_OPEN},
    {0x2022, 0x2023, '*'}, /* bullets */
    {0x2026, 0x2026, AS_DOTS},
    {0x2060, 0x2060, AS_MARK},   /* word joiner */
    {0x1F1E6, 0x1F1FF, AS_FLAG}, /* half of one */
    {0x1F3FB, 0x1F3FF, AS_MARK}, /* skin tones */
    {0xE0020, 0xE01EF, AS_MARK}, /* emoji tags and variation selectors */
};

static u8 stand_in(const fst_model *model, u32 point) {
    if (point < 128) return (u8)point;
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges && ranges[i].low <= point; i++)
        if (point <= ranges[i].high) return ranges[i].shown;
    return by_category[fst_category(model, point)];
}

Chunk fst_next_chunk(fst_workspace *workspace, const u8 *text, size_t *position, size_t end) {
    Chunk chunk = {NULL, NULL, 0, 0};
    u8 *outline = fst_reserve(workspace, &workspace->outline, end - *position + 16);
    u32 *offsets = fst_reserve(workspace, &workspace->offsets, (end - *position + 1) * sizeof(u32));
    if (!outline || !offsets) return chunk;
    const u8 *cursor = text + *position;
    u32 length = 0;
    for (u32 point = 0, previous; offsets[length] = (u32)(cursor - text), cursor < text + end;) {
        previous = point;
        point = fst_next_point(&cursor, text + end);
        u8 shown = stand_in(workspace->model, point);
        if (is_white(shown)) {
            if (length) break;
        } else if (length && shown == AS_FLAG && outline[length - 1] == AS_FLAG) {
            outline[length - 1] = AS_OTHER;
        } else if (!length || !(shown == AS_MARK || (shown == AS_OTHER && previous == JOINER))) {
            outline[length++] = shown;
        }
    }
    memset(outline + length, ' ', 16);
    *position = (size_t)(cursor - text);
    chunk.at = outline;
    chunk.offsets = offsets;
    chunk.length = length;
    return chunk;
}
