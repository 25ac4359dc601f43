/* Any bytes as an image with a right size and checksums. An image that opens is then tagged with.
 * All that this knows of the two formats is the header, and where the arrays are. */
#include <sanitizer/asan_interface.h>

#include "harness.h"

enum { ARRAY_HEADER = 16, ALIGNMENT = SECTION_ALIGNMENT, MOST_ARRAYS = 256 };

/* In format 1 an array has no `entry`, and its count and width stand just before it. */
typedef struct { size_t start, count, width; Section *entry; } Array;

static int has_directory(const u8 *image) { return image[8] != 1; }

static size_t end_of(Array array) {
    return (array.start + array.count * array.width + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
}

static Section *directory_end(u8 *image, size_t size) {
    u64 count = load64(image + 24), most = (size - HEADER_BYTES) / sizeof(Section);
    return (Section *)(image + HEADER_BYTES) + (count < most ? count : most);
}

/* Those that lie inside the image, in order, up to the first that does not. */
static size_t find_arrays(u8 *image, size_t size, Array *arrays) {
    if (size < HEADER_BYTES) return 0;
    Section *entry = (Section *)(image + HEADER_BYTES), *end = directory_end(image, size);
    size_t found = 0, at = has_directory(image) ? (size_t)((u8 *)end - image) : HEADER_BYTES;
    for (; found < MOST_ARRAYS; at = end_of(arrays[found++])) {
        Array *array = arrays + found;
        if (has_directory(image) ? entry + found == end || entry[found].offset != at : at + ARRAY_HEADER > size) break;
        *array = has_directory(image) ? (Array){at, entry[found].count, entry[found].width, entry + found}
                                      : (Array){at + ARRAY_HEADER, load64(image + at), load64(image + at + 8), NULL};
        if (array->count > size || array->width - 1 >= 8 || end_of(*array) > size) break;
    }
    return found;
}

static size_t resize(u8 *image, size_t size, size_t capacity, Array array, u64 count) {
    Array resized = {array.start, count, array.width, array.entry};
    size_t rest = size - end_of(array);
    if (count > capacity || end_of(resized) + rest > capacity) return size;
    if (array.entry) {
        array.entry->count = (u32)count;
        for (Section *later = array.entry + 1; later < directory_end(image, size); later++)
            later->offset += end_of(resized) - end_of(array);
    } else {
        memcpy(image + array.start - ARRAY_HEADER, &count, 8);
    }
    memmove(image + end_of(resized), image + end_of(array), rest);
    if (count > array.count) memset(image + array.start + array.count * array.width, 0, (count - array.count) * array.width);
    return end_of(resized) + rest;
}

/* Picks an array first, so that small ones get their share. Sizes of arrays make likely bounds. */
size_t LLVMFuzzerCustomMutator(u8 *image, size_t size, size_t capacity, unsigned seed) {
    Array arrays[MOST_ARRAYS];
    size_t found = find_arrays(image, size, arrays);
    u64 state = seed, change = next_random(&state) % 16, step = next_random(&state) % 5 - 2, value = 0;
    if (!found || !change) return LLVMFuzzerMutate(image, size, capacity);
    if (change == 15 && has_directory(image)) {
        image[HEADER_BYTES + next_random(&state) % (found * sizeof(Section))] += (u8)step;
        return size;
    }
    Array array = arrays[next_random(&state) % found];
    if (change < 4 || !array.count)
        return resize(image, size, capacity, array, change == 1 ? step + 2 : array.count + step * (change - 1));
    u8 *item = image + array.start + next_random(&state) % array.count * array.width;
    memcpy(&value, item, array.width);
    u64 values[] = {step, value + step, value + (step << 8), value + (step << 16), next_random(&state),
                    value ^ (u64)1 << next_random(&state) % (8 * array.width),
                    arrays[next_random(&state) % found].count + step};
    value = values[next_random(&state) % (sizeof values / sizeof *values)];
    for (size_t i = 0; change == 4 && i < array.count; i++)
        memcpy(image + array.start + i * array.width, &value, array.width);
    memcpy(item, &value, array.width);
    return size;
}

static u32 crc_of(const u8 *at, const u8 *end) {
    u32 crc = ~0u;
    while (at < end) {
        crc ^= *at++;
        for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (0xEDB88320u & -(crc & 1));
    }
    return ~crc;
}

static void seal(u8 *image, u64 size) {
    Array arrays[MOST_ARRAYS];
    for (size_t i = has_directory(image) ? find_arrays(image, size, arrays) : 0; i--;)
        arrays[i].entry->checksum = crc_of(image + arrays[i].start, image + end_of(arrays[i]));
    memcpy(image + 16, &size, 8);
    u32 crc = crc_of(image + 16, has_directory(image) ? (u8 *)directory_end(image, size) : image + size);
    memcpy(image + 12, &crc, 4);
}

/* Without this, a read just past an array would still be inside the image. Only format 1 has a gap
 * after every array, but the checks of indices are the same for both. */
static void fence_arrays(u8 *image, size_t size) {
    Array arrays[MOST_ARRAYS];
    size_t found = find_arrays(image, size, arrays), gap = 0;
    for (Array *array = arrays; array < arrays + found; array++) {
        ASAN_POISON_MEMORY_REGION(image + gap, array->start - gap);
        gap = array->start + array->count * array->width;
    }
    ASAN_POISON_MEMORY_REGION(image + gap, size - gap);
}

#define SENTENCE                                                                                     \
    "a/A b/B cs/C A/B xs/A Cs/Q un-a/A b-12/C e\314\201/A \303\211t\303\251/B \342\200\234/C \352\260\200/A " \
    "an-unusually-long-word/B as/A ./C\n"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size) {
    static const char tagged[] = SENTENCE SENTENCE "\n" SENTENCE SENTENCE SENTENCE SENTENCE SENTENCE SENTENCE SENTENCE;
    static const char plain[] = "a b cs A xs Cs un-a b-12 e\314\201 \303\211t\303\251 an-unusually-long-word as. "
                                "\342\200\234Mr. b a a cs b isn't \360\237\230\200!\342\200\235\n\nb b a cs";
    u8 *image = memcpy(malloc(size), data, size);
    if (size >= HEADER_BYTES) seal(image, size);
    const char *error;
    fst_model *model = fst_open(image, size, &error);
    REQUIRE(!model != !error);
    const char *unknown = model ? NULL : fst_unknown_section(image, size);
    REQUIRE(!unknown || (strlen(unknown) < NAME_BYTES && strstr(error, "upgrade")));
    if (model) {
        fence_arrays(image, size);
        size_t cut = size / ALIGNMENT % 4; /* the length of a text chooses the output format */
        try_blocks(model, (fst_string){tagged, sizeof tagged - 2});
        try_blocks(model, (fst_string){plain, sizeof plain - 1 - cut});
        try_text(model, (fst_string){plain, sizeof plain - 1});
        try_words(model, (fst_string){plain, sizeof plain - 1});
    }
    fst_close(model);
    free(image);
    return 0;
}
