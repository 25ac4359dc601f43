/* Gives names to the arrays of format 1, which has them in a fixed order and has no directory.
 * Each array is a 64-bit count, a 64-bit item width, and the items. These lists never change. */
#include "format_1.h"

enum { ARRAY_HEADER = 16, FIXED_ARRAYS = 34, AUTOMATON_ARRAYS = 2, STAGE_ARRAYS = 9 };

#define MISFIT "its arrays do not fill it"

static const char *const FIXED_PARTS[][2] = {
    {"general", "counts about tag_starts tag_text kind_table listed_tags"},
    {"unicode", "range_starts properties lowercase quotes decompositions compositions"},
    {"words", "seed pilots slots long_keys"},
    {"bases", "seed pilots slots long_keys"},
    {"guesser", "class_starts classes suffix_next suffix_classes shape_masks character_masks "
                "tag_masks new_tags probe_starts probes"},
    {"k_best", "rule_starts rules conditions sets"},
};

/* Returns the position after the part's arrays, which is past `size` if they do not fit. */
static u64 name_arrays(Directory *directory, size_t size, u64 position, const char *part, long number,
                       const char *fields) {
    for (size_t length; *fields; fields += length + (fields[length] == ' ')) {
        if (position + ARRAY_HEADER > size) return (u64)size + 1;
        u64 count = load64(directory->image + position), width = load64(directory->image + position + 8);
        if (count > UINT32_MAX || width > 8) return (u64)size + 1;
        Section *section = directory->made + directory->count++;
        name_section(section->name, part, number, fields, length = strcspn(fields, " "));
        section->width = (u8)width, section->required = 1, section->count = (u32)count;
        section->offset = position + ARRAY_HEADER;
        position = section->offset + padded_size(section);
    }
    return position;
}

static int by_name(const void *left, const void *right) { return memcmp(left, right, NAME_BYTES); }

const char *fst_make_directory(Directory *directory, size_t size, Arena *arena) {
    if (size < HEADER_BYTES + FIXED_ARRAYS * ARRAY_HEADER) return MISFIT;
    u64 counts = load64(directory->image + HEADER_BYTES + ARRAY_HEADER + 4); /* in general.counts */
    u64 automata = (u32)counts, stages = counts >> 32, position = HEADER_BYTES;
    u64 arrays = FIXED_ARRAYS + AUTOMATON_ARRAYS * automata + STAGE_ARRAYS * stages;
    if (arrays > size / ARRAY_HEADER) return MISFIT;
    directory->sections = directory->made = fst_allocate(arena, (size_t)arrays, sizeof(Section));
    if (!directory->made) return "out of memory";
    for (size_t i = 0; i < sizeof FIXED_PARTS / sizeof *FIXED_PARTS; i++)
        position = name_arrays(directory, size, position, FIXED_PARTS[i][0], NOT_REPEATED, FIXED_PARTS[i][1]);
    for (u64 i = 0; i < automata; i++)
        position = name_arrays(directory, size, position, "automata", (long)i, "next masks");
    for (u64 i = 0; i < stages; i++)
        position = name_arrays(directory, size, position, "stages", (long)i,
                               "counts groups symbols places segments arcs slots prototypes patches");
    fst_sort(directory->made, directory->count, sizeof(Section), by_name);
    return position == size ? NULL : MISFIT;
}
