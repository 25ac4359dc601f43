/* Tags each line of standard input in 64 KB of static memory, and never calls malloc.
 *
 *     fst-tagger export en-small --format c -o tagger
 *     cc -Os -DFST_NO_MALLOC -I tagger examples/no_malloc.c tagger/fst_tagger.c tagger/fst_model.c -o no_malloc
 *     echo "Time flies." | ./no_malloc
 */
#include <stdio.h>
#include <string.h>

#include "fst_model.h"
#include "fst_tagger.h"

static char model_memory[4000], workspace_memory[60000];

static int fail(const char *cause) {
    fprintf(stderr, "no_malloc: %s\n", cause);
    return 2;
}

int main(void) {
    const char *error;
    fst_model *model = fst_open_in(model_memory, sizeof model_memory, fst_model_image, fst_model_size, &error);
    if (!model) return fail(error);
    fst_workspace *workspace = fst_workspace_in(workspace_memory, sizeof workspace_memory, model);
    if (!workspace) return fail("out of memory");

    int exit_status = 0;
    for (char line[4096]; fgets(line, sizeof line, stdin);) {
        fst_string text = {line, strlen(line)}, tagged;
        if (!strchr(line, '\n') && !feof(stdin)) return fail("a line is too long to read");
        fst_status status = fst_tag_block(workspace, text, FST_TEXT, FST_SLASH, &tagged);
        if (status == FST_NEEDS_TAGS) return fail("a bare rule list cannot tag raw text");
        if (status == FST_OK) fwrite(tagged.start, 1, tagged.length, stdout);
        else exit_status = fail("a line is too long for the workspace");
    }
    return fflush(stdout) || ferror(stdout) ? fail("cannot write the output") : exit_status;
}
