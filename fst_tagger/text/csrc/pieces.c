#include "pieces.h"

#include "tokens.h"

enum { SHORT_RUN = 4 };

u8 fst_next_piece(const KnownWords *known, const u8 *first, const u8 **cursor) {
    const u8 *start = *cursor, *end = start;
    if ((*cursor = fst_whole_address_end(known, first, start))) return PIECE_ADDRESS;
    if (is_digit(*start)) {
        *cursor = end = digits_end(start);
        return (u8)(PIECE_NUMBER + (end - start > 2) + (end - start > 3));
    }
    if (*start == AS_OPEN || *start == AS_CLOSE) return *cursor = start + 1, *start == AS_OPEN ? PIECE_LEFT_QUOTE : PIECE_RIGHT_QUOTE;
    if (!is_letter(*start)) return *cursor = start + 1, start > first && start[-1] == *start ? PIECE_REPEAT : PIECE_SYMBOL;
    int is_upper = 1;
    for (; is_letter(*end); end++) is_upper &= is_capital(*end);
    *cursor = end;
    if (is_upper && end - start > 1) return PIECE_UPPER;
    return (u8)((is_capital(*start) ? PIECE_CAPITAL : PIECE_SMALL) + (end - start > 1) + (end - start > SHORT_RUN));
}
