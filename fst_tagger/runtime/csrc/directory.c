/* The header, the directory and the checksums. artifact/directory.py writes them. */
#include "directory.h"

enum { FORMAT_VERSION = 2, CHECKED_FROM = 16, LARGE_BYTES = 1 << 16 };

#define WRONG_CHECKSUM "its checksum does not match"
#define WRONG_DIRECTORY "its directory does not fit its contents"

typedef struct { u32 after[16][256]; } CrcTable; /* the effect of a byte, 0 to 15 bytes later */

static void fill_crc_table(CrcTable *table) {
    for (u32 byte = 0; byte < 256; byte++) {
        u32 value = byte;
        for (int bit = 0; bit < 8; bit++) value = value >> 1 ^ (0xEDB88320u & -(value & 1));
        table->after[0][byte] = value;
    }
    for (int k = 1; k < 16; k++)
        for (int byte = 0; byte < 256; byte++)
            table->after[k][byte] = table->after[k - 1][byte] >> 8 ^ table->after[0][table->after[k - 1][byte] & 0xFF];
}

/* CRC-32 as in zlib. The size is a multiple of 16. */
static u32 checksum(const CrcTable *table, const u8 *bytes, size_t size) {
    u32 crc = 0xFFFFFFFFu;
    for (; size; bytes += 16, size -= 16) {
        u64 low = load64(bytes) ^ crc, high = load64(bytes + 8);
        crc = 0;
        for (int k = 0; k < 8; k++) crc ^= table->after[7 - k][high >> 8 * k & 0xFF];
        for (int k = 7; k >= 0; k--) crc ^= table->after[15 - k][low >> 8 * k & 0xFF];
    }
    return ~crc;
}

static int is_intact(const CrcTable *table, const u8 *image, const Section *section) {
    return section->checksum == checksum(table, image + section->offset, (size_t)padded_size(section));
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
static const char *check_sections(const CrcTable *table, const Directory *directory, size_t size) {
    u64 position = HEADER_BYTES + directory->count * sizeof(Section);
    for (size_t i = 0; i < directory->count; i++) {
        const Section *section = directory->sections + i;
        if (section->name[NAME_BYTES - 1] || (i && memcmp(section[-1].name, section->name, NAME_BYTES) >= 0) ||
            !section->width || section->offset != position || (position += padded_size(section)) > size)
            return WRONG_DIRECTORY;
        if (!is_checked_when_taken(section) && !is_intact(table, directory->image, section)) return WRONG_CHECKSUM;
    }
    return position == size ? NULL : WRONG_DIRECTORY;
}

const char *fst_read_directory(Directory *directory, const u8 *image, size_t size) {
    const char *cause = check_header(image, size);
    if (cause) return cause;
    int has_directory = (u32)load64(image + 8) > 1;
    u64 count = has_directory ? load64(image + 24) : 0;
    if (count > (size - HEADER_BYTES) / sizeof(Section)) return WRONG_DIRECTORY;
    size_t checked_to = has_directory ? HEADER_BYTES + (size_t)count * sizeof(Section) : size;
    CrcTable table;
    fill_crc_table(&table);
    if (load64(image + 8) >> 32 != checksum(&table, image + CHECKED_FROM, checked_to - CHECKED_FROM))
        return WRONG_CHECKSUM;
    directory->image = image;
    if (!has_directory) return fst_make_directory(directory, size);
    directory->sections = (const Section *)(image + HEADER_BYTES), directory->count = (size_t)count;
    return check_sections(&table, directory, size);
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
    CrcTable table;
    fill_crc_table(&table);
    return is_intact(&table, image, section) ? NULL : WRONG_CHECKSUM;
}

const void *fst_take(const Part *part, const char *field, size_t width, size_t *count) {
    Directory *directory = part->directory;
    Part whole = *part;
    memcpy(whole.prefix + strlen(whole.prefix), field, strlen(field));
    const Section *section = find_section(directory, whole.prefix, NAME_BYTES);
    if (section && directory->taken) directory->taken[section - directory->sections] = 1;
    if (!directory->error) directory->error = check_taken(directory->image, section, width);
    *count = directory->error ? 0 : section->count;
    return directory->image + (directory->error ? 0 : section->offset);
}
