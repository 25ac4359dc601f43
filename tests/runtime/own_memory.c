/* Tags standard input in blocks of every size from nothing up, and prints what the least of them
 * gave. Each block ends where its allocation does, so that a sanitizer sees any excess. */
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fst_tagger.h"

static uint64_t image[1 << 17];
static char input[1 << 12];

static fst_status tag_in_every_way(fst_workspace *workspace, fst_string text, fst_string *result) {
    const fst_token *tokens;
    fst_string tag;
    size_t count;
    fst_status status = fst_tag(workspace, &text, NULL, 1, &tag);
    if (!status) status = fst_tag_text(workspace, text, FST_TEXT, &tokens, &count);
    return status ? status : fst_tag_block(workspace, text, FST_TEXT, FST_SLASH, result);
}

/* Programs have static blocks of the least sizes that an earlier release took for en-small. */
static void check_released_sizes(const char *path) {
    static uint64_t model_block[3392 / 8], empty_block[34232 / 8], block[60000 / 8];
    static fst_string words[1400], tags[1400];
    size_t size = fread(image, 1, sizeof image, fopen(path, "rb")), count;
    fst_model *model = fst_open_in(model_block, sizeof model_block, image, size, NULL);
    assert(model && fst_workspace_in(empty_block, sizeof empty_block, model));
    fst_workspace *workspace = fst_workspace_in(block, sizeof block, model);
    const char prose[] = "The committee, which wasn't expecting trouble, approved another measure yesterday. ";
    for (size_t i = 0; i < 2200; i++) input[i] = prose[i % strlen(prose)];
    for (size_t i = 0; i < 1400; i++) words[i] = (fst_string){prose + 4, 9};
    const fst_token *tokens;
    assert(!fst_tag(workspace, words, NULL, 1400, tags));
    assert(!fst_tag_block(workspace, (fst_string){input, 2200}, FST_TEXT, FST_SLASH, tags));
    assert(!fst_tag_text(workspace, (fst_string){input, 1700}, FST_TEXT, &tokens, &count));
}

int main(int count, char **arguments) {
    assert(count == 3);
    check_released_sizes(arguments[2]);
    memset(image, 0, sizeof image);
    size_t size = fread(image, 1, sizeof image, fopen(arguments[1], "rb"));
    fst_string text = {input, fread(input, 1, sizeof input, stdin)}, result;
    fst_model *model = NULL;
    const char *error;
    assert(!fst_open_in(NULL, 9999, image, size, &error) && !strcmp(error, "out of memory"));
    for (size_t room = 0; !model; room += 61) {
        char *block = malloc(room + 1);
        model = fst_open_in(block + 1, room, image, size, &error);
        assert(model || !strcmp(error, "out of memory"));
    }
    for (size_t room = 0; room < 1 << 20; room += 61) {
        char *block = malloc(room + 3);
        fst_workspace *workspace = fst_workspace_in(block + 3, room, model);
        fst_status status = workspace ? tag_in_every_way(workspace, text, &result) : FST_NO_MEMORY;
        if (status == FST_OK) {
            /* Neither a success nor a refusal uses any of it up. */
            assert(tag_in_every_way(workspace, (fst_string){(char *)image, sizeof image}, &result) == FST_NO_MEMORY);
            for (int i = 0; i < 9; i++) assert(tag_in_every_way(workspace, text, &result) == FST_OK);
            fwrite(result.start, 1, result.length, stdout);
            fst_workspace_free(workspace);
            fst_close(model);
            return 0;
        }
        assert(status == FST_NO_MEMORY);
        free(block);
    }
    return 1;
}
