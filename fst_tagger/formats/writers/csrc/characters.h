/* Offsets count characters, and spans count bytes. */
#ifndef FST_CHARACTERS_H
#define FST_CHARACTERS_H

#include "../../../csrc/batch.h"
#include "../../../csrc/vector.h"

/* The count at a byte that lies outside its stretch of ASCII. */
static inline CharacterCount recounted(const Batch *batch, CharacterCount count, size_t byte) {
    const u8 *text = batch->places.text;
    u64 character = count.character, beyond = 0;
    for (size_t at = byte; at < count.byte; at++) character -= (text[at] & 0xC0) != 0x80;
    if (byte > count.ascii_end) character += count.ascii_end - count.byte;
    for (size_t at = count.ascii_end; at < byte; at++) character += (text[at] & 0xC0) != 0x80;
    size_t next = byte;
    while (next < batch->text_size && !(beyond = ~bytes_between(text + next, 0, 0, 127))) next += 64;
    return (CharacterCount){byte, beyond ? next + lowest_bit(beyond) : next, character};
}

/* The number of characters before a byte of the words' text. It takes time by the distance from the last one. */
static ALWAYS_INLINE u64 character_at(const Batch *batch, CharacterCount *count, size_t byte) {
    if (UNLIKELY(byte - count->byte > count->ascii_end - count->byte)) *count = recounted(batch, *count, byte);
    return count->character + (byte - count->byte);
}

#endif
