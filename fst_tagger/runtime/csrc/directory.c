/* The header, the directory and the checksums. artifact/directory.py writes them. */
#include "directory.h"

#include "checksum.h"
#include "format_1.h"

enum { FORMAT_VERSION = 2, CHECKED_FROM = 16, LARGE_BYTES = 1 << 16 };

#define WRONG_CHECKSUM "its checksum does not match"
#define WRONG_DIRECTORY "its directory does not fit its contents"

static int is_intact(const Checker *checker, const u8 *image, const Section *section) {
    return section->checksum == fst_checksum(checker, image + section->offset, (size_t)padded_size(section));
}

/* Someone who wants only tags does not pay for checking a large optional section. */
static int is_checked_when_taken(const Section *section) {
    return !section->required && (u64)section->count * section->width >= LARGE_BYTES;
}

static const char *check_header(const u8 *image, size_t size) {
    const u16 one = 1;
    if (!*(const u8 *)&one) return "the C runtime needs a little-endian machine";
    if ((uintptr_t)image % 8) return "the image is not aligned to 8 bytes";
    if (size < 8 || memcmp(image, "\211FSTTAG\n", 8)) return "this is not a fst-tagger artifact";
    if (size < HEADER_BYTES) return "it is truncated";
    if ((u32)load64(image + 8) - 1 >= FORMAT_VERSION) return "it has another format version; upgrade fst-tagger";
    if (load64(image + 16) != size || size % SECTION_ALIGNMENT) return "it is truncated, or has extra bytes";
    return NULL;
}

/* Sections fill the file in the directory's order, so each byte is under one checksum. */
static const char *check_sections(const Checker *checker, const Directory *directory, size_t size) {
    u64 position = HEADER_BYTES + directory->count * sizeof(Section);
    for (size_t i = 0; i < directory->count; i++) {
        const Section *section = directory->sections + i;
        if (section->name[NAME_BYTES - 1] || (i && memcmp(section[-1].name, section->name, NAME_BYTES) >= 0) ||
            !section->width || section->offset != position || (position += padded_size(section)) > size)
            return WRONG_DIRECTORY;
        if (!is_checked_when_taken(section) && !is_intact(checker, directory->image, section)) return WRONG_CHECKSUM;
    }
    return position == size ? NULL : WRONG_DIRECTORY;
}

const char *fst_read_directory(Directory *directory, const u8 *image, size_t size, Arena *arena) {
    const char *cause = check_header(image, size);
    if (cause) return cause;
    int has_directory = (u32)load64(image + 8) > 1;
    u64 count = has_directory ? load64(image + 24) : 0;
    if (count > (size - HEADER_BYTES) / sizeof(Section)) return WRONG_DIRECTORY;
    size_t checked_to = has_directory ? HEADER_BYTES + (size_t)count * sizeof(Section) : size;
    Checker checker;
    fst_prepare_checker(&checker);
    if (load64(image + 8) >> 32 != fst_checksum(&checker, image + CHECKED_FROM, checked_to - CHECKED_FROM))
        return WRONG_CHECKSUM;
    directory->image = image;
    if (!has_directory) return fst_make_directory(directory, size, arena);
    directory->sections = (const Section *)(image + HEADER_BYTES), directory->count = (size_t)count;
    return check_sections(&checker, directory, size);
}

/* A section whose name starts with these bytes, or NULL. */
static const Section *find_section(const Directory *directory, const char *name, size_t length) {
    for (size_t low = 0, high = directory->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        int order = memcmp(directory->sections[middle].name, name, length);
        if (!order) return directory->sections + middle;
        if (order < 0) low = middle + 1;
        else high = middle;
    }
    return NULL;
}

Part fst_part(Directory *directory, const char *name, long number) {
    Part part;
    part.directory = directory;
    name_section(part.prefix, name, number, "", 0);
    return part;
}

int fst_has_part(const Part *part) { return !!find_section(part->directory, part->prefix, strlen(part->prefix)); }

static const char *check_taken(const u8 *image, const Section *section, size_t width) {
    if (!section || section->width != width) return "a section is missing, or has the wrong width";
    if (!is_checked_when_taken(section)) return NULL;
    Checker checker;
    fst_prepare_checker(&checker);
    return is_intact(&checker, image, section) ? NULL : WRONG_CHECKSUM;
}

static const Section *find_field(const Part *part, const char *field) {
    Part whole = *part;
    memcpy(whole.prefix + strlen(whole.prefix), field, strlen(field));
    return find_section(part->directory, whole.prefix, NAME_BYTES);
}

size_t fst_width(const Part *part, const char *field) {
    const Section *section = find_field(part, field);
    return section ? section->width : 0;
}

const void *fst_take(const Part *part, const char *field, size_t width, size_t *count) {
    Directory *directory = part->directory;
    const Section *section = find_field(part, field);
    if (section && directory->taken) directory->taken[section - directory->sections] = 1;
    if (!directory->error) directory->error = check_taken(directory->image, section, width);
    *count = directory->error ? 0 : section->count;
    return directory->image + (directory->error ? 0 : section->offset);
}
