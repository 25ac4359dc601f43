/* Offsets count characters, and spans count bytes. */
#ifndef FST_CHARACTERS_H
#define FST_CHARACTERS_H

#include "../../../csrc/batch.h"
#include "../../../csrc/vector.h"

/* The number of characters before a byte of the words' text. Bytes must be asked for in order. */
static ALWAYS_INLINE u64 character_at(const Batch *batch, CharacterCount *count, size_t byte) {
    while (UNLIKELY(byte > count->ascii_end)) {
        const u8 *text = batch->places.text;
        size_t next = count->ascii_end + 1;
        u64 beyond = 0;
        count->character += count->ascii_end - count->byte + ((text[count->ascii_end] & 0xC0) != 0x80);
        count->byte = next;
        while (next < batch->text_size && !(beyond = ~bytes_between(text + next, 0, 0, 127))) next += 64;
        count->ascii_end = beyond ? next + lowest_bit(beyond) : next;
    }
    return count->character + (byte - count->byte);
}

#endif
