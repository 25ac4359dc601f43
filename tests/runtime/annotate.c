/* Annotates the arguments as one sentence with the exported model, and prints a line for each. */
#include <stdio.h>
#include <string.h>

#include "fst_model.h"
#include "fst_tagger.h"

#define SHOW(string) (int)(string).length, (string).start

int main(int count, char **arguments) {
    fst_string words[100];
    fst_annotation found[100];
    fst_model *model = fst_open(fst_model_image, fst_model_size, NULL);
    fst_annotator *annotator = fst_annotator_new(model, NULL);
    for (int i = 1; i < count; i++) words[i - 1] = (fst_string){arguments[i], strlen(arguments[i])};
    fst_status status = fst_annotate(annotator, words, (size_t)count - 1, found);
    for (fst_annotation *each = found; !status && each < found + count - 1; each++)
        printf("%.*s %.*s %.*s %.*s\n", SHOW(each->lemma), SHOW(each->other_tag), SHOW(each->tag), SHOW(each->features));
    fst_annotator_free(annotator);
    fst_close(model);
    return (int)status;
}
