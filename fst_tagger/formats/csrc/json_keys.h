/* What the reader and the writer of JSON share. */
#ifndef FST_JSON_KEYS_H
#define FST_JSON_KEYS_H

#include "settings.h"

/* The keys that the JSON writer may add to a record. The first ones are those of the batch's columns. */
enum { K_BEST_KEY = COLUMN_COUNT, FILE_KEY, KEY_COUNT };

static inline const char *json_key(const Settings *settings, int key) {
    static const char *const keys[] = {"tokens", "tags", "lemmas", "upos", "feats", "chunks", "k_best", "file"};
    return key == OTHER_TAGS && settings->gives_upos ? "xpos" : keys[key];
}

#endif
