/* Finds an image's sections by name, in either format. To read a part:
 *
 *     Part part = fst_part(&directory, "k_best", NOT_REPEATED);
 *     if (fst_has_part(&part)) TAKE(part, "rules", model->rules), TAKE(part, "sets", model->sets);
 *     if (directory.error) ...
 *
 * An open model keeps its directory. To read an optional part later, use a copy of that. */
#ifndef FST_DIRECTORY_H
#define FST_DIRECTORY_H

#include "sections.h"

typedef struct {
    Directory *directory;
    char prefix[NAME_BYTES]; /* such as "stages.0." */
} Part;

/* Checks the header, the directory and the checksums. Returns what is wrong, or NULL. */
const char *fst_read_directory(Directory *directory, const u8 *image, size_t size, Arena *arena);

Part fst_part(Directory *directory, const char *name, long number);
int fst_has_part(const Part *part);
/* Of a section's items, or 0 if it is missing. */
size_t fst_width(const Part *part, const char *field);

/* A section's items, with its checksum checked. After a fault the array is empty. */
const void *fst_take(const Part *part, const char *field, size_t width, size_t *count);
#define TAKE(part, field, array) ((array).at = fst_take(&(part), field, sizeof *(array).at, &(array).size))

#endif
