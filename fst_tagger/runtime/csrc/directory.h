/* Finds an image's sections by name, in either format. To read a part:
 *
 *     Part part = fst_part(&directory, "k_best", NOT_REPEATED);
 *     if (fst_has_part(&part)) TAKE(part, "rules", model->rules), TAKE(part, "sets", model->sets);
 *     if (directory.error) ...
 *
 * An open model keeps its directory. To read an optional part later, use a copy of that. */
#ifndef FST_DIRECTORY_H
#define FST_DIRECTORY_H

#include <stddef.h>
#include <string.h>

#include "arena.h"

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

typedef struct {
    Directory *directory;
    char prefix[NAME_BYTES]; /* such as "stages.0." */
} Part;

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

/* Checks the header, the directory and the checksums. Returns what is wrong, or NULL. */
const char *fst_read_directory(Directory *directory, const u8 *image, size_t size, Arena *arena);
/* format_1.c. Makes the directory that such an image lacks. */
const char *fst_make_directory(Directory *directory, size_t size, Arena *arena);

Part fst_part(Directory *directory, const char *name, long number);
int fst_has_part(const Part *part);
/* Of a section's items, or 0 if it is missing. */
size_t fst_width(const Part *part, const char *field);

/* A section's items, with its checksum checked. After a fault the array is empty. */
const void *fst_take(const Part *part, const char *field, size_t width, size_t *count);
#define TAKE(part, field, array) ((array).at = fst_take(&(part), field, sizeof *(array).at, &(array).size))

#endif
