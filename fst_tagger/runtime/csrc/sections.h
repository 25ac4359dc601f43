/* An image's sections, as its directory lists them. */
#ifndef FST_SECTIONS_H
#define FST_SECTIONS_H

#include "../../csrc/memory.h"

enum { HEADER_BYTES = 64, NAME_BYTES = 46, SECTION_ALIGNMENT = 16, NOT_REPEATED = -1 };

/* An entry of the directory, as the file has it. */
typedef struct {
    char name[NAME_BYTES];
    u8 width, required;
    u64 offset;
    u32 count, checksum;
} Section;

typedef struct {
    const u8 *image;
    const Section *sections; /* in order of name */
    size_t count;
    Section *made;     /* the same, if they had to be made for format 1 */
    u8 *taken;         /* while a model is opened, a flag for each section */
    const char *error; /* the first fault that a TAKE met */
} Directory;

static inline u64 padded_size(const Section *section) {
    return ((u64)section->count * section->width + SECTION_ALIGNMENT - 1) & ~(u64)(SECTION_ALIGNMENT - 1);
}

/* Writes a name such as "stages.0.arcs", padded with zeros. The pieces are short enough. */
static inline void name_section(char *name, const char *part, long number, const char *field, size_t length) {
    char *end = (char *)memset(name, 0, NAME_BYTES) + strlen(part);
    memcpy(name, part, strlen(part));
    *end++ = '.';
    if (number != NOT_REPEATED) {
        long unit = 1;
        while (number / unit >= 10) unit *= 10;
        for (; unit; unit /= 10) *end++ = (char)('0' + number / unit % 10);
        *end++ = '.';
    }
    memcpy(end, field, length);
}

#endif
