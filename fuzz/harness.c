#include "harness.h"

u64 digest, answers;
static u64 allocations_left;

u64 next_random(u64 *state) {
    u64 x = *state += 0x9E3779B97F4A7C15u;
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9u;
    x = (x ^ x >> 27) * 0x94D049BB133111EBu;
    return x ^ x >> 31;
}

u8 *read_file(const char *path, size_t *size) {
    FILE *file = path ? fopen(path, "rb") : NULL;
    REQUIRE(file && !fseek(file, 0, SEEK_END));
    u8 *bytes = malloc(*size = (size_t)ftell(file));
    rewind(file);
    REQUIRE(fread(bytes, 1, *size, file) == *size);
    fclose(file);
    return bytes;
}

const fst_model *named_model(void) {
    static fst_model *model;
    if (!model) {
        size_t size;
        const u8 *image = read_file(getenv("FUZZ_MODEL"), &size);
        REQUIRE(model = fst_open(image, size, NULL));
    }
    return model;
}

/* The linker puts this in place of fst_grow, whose spare room would hide small overruns. It also
 * runs out of memory on demand. A large buffer does get some, or it would move for every token. */
void *__wrap_fst_grow(Memory *memory, Buffer *buffer, size_t bytes) {
    if (!allocations_left--) {
        memory->ran_out = 1;
        return NULL;
    }
    return buffer->at = realloc(buffer->at, buffer->capacity = bytes + 1 + (bytes < 4096 ? 0 : bytes / 16));
}

/* One text in eight meets a failed allocation. */
fst_workspace *workspace_for(const fst_model *model, fst_string text) {
    allocations_left = text.length % 8 == 7 ? text.length / 8 % 40 : UINT64_MAX;
    return fst_workspace_new(model);
}

void absorb(fst_string string) {
    for (size_t i = 0; i < string.length; i++) digest = digest * 1000003 + (u8)string.start[i];
    digest += string.length;
}

int is_answer(fst_status status) {
    digest = digest * 31 + status;
    answers += status == FST_OK;
    return status == FST_OK;
}

void try_text(const fst_model *model, fst_string text) {
    fst_workspace *workspace = workspace_for(model, text);
    for (int lines = 0; lines < 2; lines++) {
        const fst_token *tokens;
        size_t count, end = 0;
        if (!is_answer(fst_tag_text(workspace, text, lines ? FST_TEXT_LINES : FST_TEXT, &tokens, &count)))
            continue;
        REQUIRE(!count || tokens[count - 1].ends_sentence);
        for (size_t i = 0; i < count; end = tokens[i++].end) {
            REQUIRE(end <= tokens[i].start && tokens[i].start < tokens[i].end && tokens[i].end <= text.length);
            digest = ((digest * 31 + tokens[i].start) * 31 + tokens[i].end) * 3 + (u64)tokens[i].ends_sentence;
            absorb(tokens[i].tag);
        }
    }
    fst_workspace_free(workspace);
}

void try_blocks(const fst_model *model, fst_string text) {
    fst_workspace *workspace = workspace_for(model, text);
    for (size_t input = FST_TEXT; input <= FST_TEXT_LINES; input++) {
        fst_string result;
        int output = (int)((text.length + input) % (2 * FST_K_BEST));
        fst_status status = fst_tag_block(workspace, text, (fst_input)input, output, &result);
        if (is_answer(status))
            REQUIRE(!result.length || result.start[result.length - 1] == '\n');
        else if (status == FST_NO_TAG)
            REQUIRE(result.start >= text.start && result.start + result.length <= text.start + text.length);
        else
            continue;
        absorb(result);
    }
    fst_workspace_free(workspace);
}

/* Each word is a block of memory of its own, so a read past either end of one is seen. */
void try_words(const fst_model *model, fst_string text) {
    enum { MOST = 200 };
    fst_string words[MOST], tags[MOST];
    size_t count = 0;
    for (size_t start = 0, end; start < text.length && count < MOST; start = end + 1) {
        for (end = start; end < text.length && text.start[end] != ' ';) end++;
        words[count++] = (fst_string){memcpy(malloc(end - start), text.start + start, end - start), end - start};
    }
    fst_workspace *workspace = workspace_for(model, text);
    if (is_answer(fst_tag(workspace, words, words, count, tags)))
        for (size_t i = 0; i < count; i++) absorb(tags[i]);
    fst_workspace_free(workspace);
    while (count) free((char *)words[--count].start);
}
