/* Tags raw text from standard input, with a model that is compiled into the program.
 *
 *     fst-tagger export en-ptb --format c -o tagger
 *     cc -O2 -I tagger examples/tag_text.c tagger/fst_tagger.c tagger/fst_model.c -o tag_text
 *     echo "Time flies." | ./tag_text
 */
#include <stdio.h>
#include <stdlib.h>

#include "fst_model.h"
#include "fst_tagger.h"

static void fail(const char *cause) {
    fprintf(stderr, "tag_text: %s\n", cause);
    exit(2);
}

static char *read_all(FILE *stream, size_t *length) {
    char *text = NULL;
    *length = 0;
    for (size_t room = 1 << 16; !feof(stream); room *= 2) {
        if (!(text = realloc(text, room))) fail("out of memory");
        *length += fread(text + *length, 1, room - *length, stream);
        if (ferror(stream)) fail("cannot read the input");
    }
    return text;
}

int main(void) {
    const char *error;
    fst_model *model = fst_open(fst_model_image, fst_model_size, &error);
    if (!model) fail(error);
    fst_workspace *workspace = fst_workspace_new(model);
    if (!workspace) fail("out of memory");

    size_t length;
    char *input = read_all(stdin, &length);
    fst_string text = {input, length}, tagged;
    fst_status status = fst_tag_block(workspace, text, FST_TEXT, FST_SLASH, &tagged);
    if (status == FST_NEEDS_TAGS) fail("a bare rule list cannot tag raw text");
    if (status != FST_OK) fail(status == FST_TOO_LONG ? "the input is too long" : "out of memory");
    if (fwrite(tagged.start, 1, tagged.length, stdout) < tagged.length || fflush(stdout))
        fail("cannot write the output");

    free(input);
    fst_workspace_free(workspace);
    fst_close(model);
    return 0;
}
