/* Calls every function of the first release's header, with the artifact that its argument names. */
#include <stdio.h>
#include <stdlib.h>

#include "fst_tagger.h"

int main(int argc, char **argv) {
    enum { ROOM = 1 << 20 };
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    char *image = malloc(ROOM);
    if (!file || !image) return 1;
    size_t size = fread(image, 1, ROOM, file), count;
    const char *error;
    fst_model *model = fst_open(image, size, &error);
    if (!model) return puts(error), 2;
    fst_workspace *workspace = fst_workspace_new(model);

    fst_string words[] = {{"to", 2}, {"run", 3}}, tags[2], text = {"the run", 7}, result;
    if (fst_tag(workspace, words, NULL, 2, tags) != FST_OK) return 3;
    printf("%.*s %.*s\n", (int)tags[0].length, tags[0].start, (int)tags[1].length, tags[1].start);

    if (fst_tag_block(workspace, text, FST_TOKENS, FST_SLASH + FST_K_BEST, &result) != FST_OK) return 4;
    fwrite(result.start, 1, result.length, stdout);
    if (fst_tag_block(workspace, text, FST_TEXT_LINES, FST_TSV, &result) != FST_OK) return 5;
    fwrite(result.start, 1, result.length, stdout);

    const fst_token *tokens;
    if (fst_tag_text(workspace, text, FST_TEXT, &tokens, &count) != FST_OK) return 6;
    for (const fst_token *token = tokens; token < tokens + count; token++)
        printf("%d-%d %.*s %d\n", (int)token->start, (int)token->end, (int)token->tag.length, token->tag.start,
               !!token->ends_sentence);

    fst_workspace_free(workspace);
    fst_close(model);
    free(image);
    return fclose(file);
}
