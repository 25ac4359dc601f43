/* Any bytes as an image with a right size and checksum. An image that opens is then tagged with.
 * All that this knows of the format is the header, and that the rest is arrays. */
#include <sanitizer/asan_interface.h>

#include "harness.h"

enum { HEADER = 64, ARRAY_HEADER = 16, ALIGNMENT = 16, MOST_ARRAYS = 256 };

typedef struct { size_t start, count, width; } Array;

static size_t end_of(Array array) {
    return (array.start + array.count * array.width + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
}

static size_t find_arrays(const u8 *image, size_t size, Array *arrays) {
    size_t found = 0;
    for (size_t at = HEADER; found < MOST_ARRAYS && at + ARRAY_HEADER <= size; at = end_of(arrays[found++])) {
        Array array = arrays[found] = (Array){at + ARRAY_HEADER, load64(image + at), load64(image + at + 8)};
        if (array.count > size || array.width - 1 >= 8 || end_of(array) > size) break;
    }
    return found;
}

static size_t resize(u8 *image, size_t size, size_t capacity, Array array, u64 count) {
    Array resized = {array.start, count, array.width};
    size_t rest = size - end_of(array);
    if (count > capacity || end_of(resized) + rest > capacity) return size;
    memmove(image + end_of(resized), image + end_of(array), rest);
    if (count > array.count) memset(image + array.start + array.count * array.width, 0, (count - array.count) * array.width);
    memcpy(image + array.start - ARRAY_HEADER, &count, 8);
    return end_of(resized) + rest;
}

/* Picks an array first, so that small ones get their share. Sizes of arrays make likely bounds. */
size_t LLVMFuzzerCustomMutator(u8 *image, size_t size, size_t capacity, unsigned seed) {
    Array arrays[MOST_ARRAYS];
    size_t found = find_arrays(image, size, arrays);
    u64 state = seed, kind = next_random(&state) % 16, step = next_random(&state) % 5 - 2, value = 0;
    if (!found || !kind) return LLVMFuzzerMutate(image, size, capacity);
    Array array = arrays[next_random(&state) % found];
    if (kind < 4 || !array.count)
        return resize(image, size, capacity, array, kind == 1 ? step + 2 : array.count + step * (kind - 1));
    u8 *item = image + array.start + next_random(&state) % array.count * array.width;
    memcpy(&value, item, array.width);
    u64 values[] = {step, value + step, value + (step << 8), value + (step << 16), next_random(&state),
                    value ^ (u64)1 << next_random(&state) % (8 * array.width),
                    arrays[next_random(&state) % found].count + step};
    value = values[next_random(&state) % (sizeof values / sizeof *values)];
    for (size_t i = 0; kind == 4 && i < array.count; i++)
        memcpy(image + array.start + i * array.width, &value, array.width);
    memcpy(item, &value, array.width);
    return size;
}

static void seal(u8 *image, u64 size) {
    u32 crc = ~0u;
    memcpy(image + 16, &size, 8);
    for (size_t i = 16; i < size; i++) {
        crc ^= image[i];
        for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (0xEDB88320u & -(crc & 1));
    }
    crc = ~crc;
    memcpy(image + 12, &crc, 4);
}

/* Without this, a read just past an array would still be inside the image. */
static void fence_arrays(const u8 *image, size_t size) {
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
    if (size >= HEADER) seal(image, size);
    const char *error;
    fst_model *model = fst_open(image, size, &error);
    REQUIRE(!model != !error);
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
