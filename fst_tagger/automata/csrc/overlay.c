/* Packs rows so that any value is found with three independent loads.
 *
 * A few rows are *prototypes*, stored whole. A *leader* stores where it differs from a prototype,
 * and any other row stores where it differs from a leader. These sparse rows are overlaid in one
 * array (Tarjan and Yao 1979). A slot holds a value above the low byte of its
 * row's offset; rows that overlap never share that byte, and no row has 0. */
#include "kernels.h"

enum { BUSIEST = 512, CANDIDATES = 600, MOST_PROTOTYPES = 0xFFFF };
enum { LEADER_GAIN = 3, PROTOTYPE_GAIN = 8, PROTOTYPE_COST = 2 };

typedef struct {
    Pool *pool;
    const u32 *table;
    Packed *packed;
    u32 states, columns;
    Vector prototypes; /* states */
    unsigned char *is_offset;
    u64 *used;
} Packer;

static const u32 *row_of(const Packer *p, u32 state) { return p->table + (size_t)state * p->columns; }

static u32 distance(const Packer *p, u32 a, u32 b) {
    const u32 *x = row_of(p, a), *y = row_of(p, b);
    u32 count = 0;
    for (size_t i = 0; i < p->columns; i++) count += x[i] != y[i];
    return count;
}

/* Lists the columns in which `state` differs from `model`. */
static u32 differences(const Packer *p, u32 state, u32 model, u32 *columns) {
    u32 count = 0;
    for (u32 i = 0; i < p->columns; i++)
        if (row_of(p, state)[i] != row_of(p, model)[i]) columns[count++] = i;
    return count;
}

/* Gives each state a model to differ from, and a prototype. Leaders have a prototype as model. */
static void choose_models(Packer *p, u32 *model, u32 *prototype_of, u32 *size) {
    u32 states = p->states;
    u32 *older_leader = pool_resize(p->pool, NULL, states * sizeof(u32));
    u32 *newest_leader = pool_filled(p->pool, states * sizeof(u32), 0xFF);
    u32 *spent = pool_filled(p->pool, states * sizeof(u32), 0);
    for (u32 s = 0; s < states; s++) {
        pool_poll(p->pool, s);
        u32 to_prototype = NONE, family = NONE, count = (u32)p->prototypes.size;
        for (u32 t = count; t-- && count - t <= CANDIDATES;) {
            u32 d = distance(p, s, p->prototypes.at[t]);
            if (d < to_prototype) to_prototype = d, family = t;
        }
        u32 to_leader = to_prototype, leader = NONE, tried = 0;
        for (u32 l = count ? newest_leader[family] : NONE; l != NONE && tried++ < CANDIDATES;) {
            u32 d = distance(p, s, l);
            if (d < to_leader) to_leader = d, leader = l;
            l = older_leader[l];
        }
        /* Pay for a better model once the rows that lacked one have cost as much. */
        int leads = leader == NONE || (u64)to_leader * LEADER_GAIN > to_prototype;
        int far = !count || (leads && (u64)to_prototype * PROTOTYPE_GAIN > p->columns &&
                             (spent[family] += to_prototype) > PROTOTYPE_COST * p->columns);
        if (far && count < MOST_PROTOTYPES) {
            if (count) spent[family] = 0;
            vector_push(p->pool, &p->prototypes, s);
            model[s] = s, prototype_of[s] = count, size[s] = 0;
        } else if (leads) {
            older_leader[s] = newest_leader[family];
            newest_leader[family] = s;
            model[s] = p->prototypes.at[family], prototype_of[s] = family, size[s] = to_prototype;
        } else {
            model[s] = leader, prototype_of[s] = family, size[s] = to_leader;
        }
    }
}

static u64 used_from(const Packer *p, size_t slot) {
    return p->used[slot / 64] >> slot % 64 | p->used[slot / 64 + 1] << 1 << (63 - slot % 64);
}

static int byte_is_free(const Packer *p, size_t offset) {
    size_t reach = p->columns / 256 * 256;
    for (size_t other = offset > reach ? offset - reach : offset % 256; other <= offset + reach;) {
        if (p->is_offset[other]) return 0;
        other += 256;
    }
    return offset % 256 != 0;
}

/* The first offset from `from` on where these columns fit, tried 64 at a time. */
static size_t first_fit(const Packer *p, size_t from, const u32 *columns, u32 count) {
    for (;; from += 64) {
        u64 blocked = 0;
        for (u32 i = 0; i < count && ~blocked; i++) blocked |= used_from(p, from + columns[i]);
        for (u32 bit = 0; bit < 64 && ~blocked; bit++)
            if (!(blocked >> bit & 1) && byte_is_free(p, from + bit)) return from + bit;
    }
}

static int descending(const void *a, const void *b) {
    return (*(const u64 *)a < *(const u64 *)b) - (*(const u64 *)a > *(const u64 *)b);
}

/* Keeps a margin of free slots past `offset`, where any row fits. */
static void make_room(Packer *p, size_t offset) {
    Vector *slots = &p->packed->slots;
    size_t had = slots->size, needed = offset + 4 * (size_t)p->columns + 1024;
    if (needed <= had) return;
    size_t size = 2 * needed / 64 * 64;
    memset(vector_extend(p->pool, slots, size - had), 0, (size - had) * sizeof(u32));
    p->is_offset = pool_resize(p->pool, p->is_offset, size);
    p->used = pool_resize(p->pool, p->used, size / 8);
    memset(p->is_offset + had, 0, size - had);
    memset(p->used + had / 64, 0, (size - had) / 8);
}

void overlay(Pool *pool, const Vector *table, u32 columns, Packed *packed) {
    enum { EMPTY_ROW = 1 };
    size_t states = table->size / columns, last = EMPTY_ROW, from = 0;
    Packer p = {.pool = pool, .table = table->at, .packed = packed, .states = (u32)states, .columns = columns};
    u32 *model = pool_resize(pool, NULL, 4 * states * sizeof(u32));
    u32 *prototype_of = model + states, *size = model + 2 * states, *offset = model + 3 * states;
    choose_models(&p, model, prototype_of, size);
    for (size_t t = 0; t < p.prototypes.size; t++)
        for (u32 a = 0; a < columns; a++) vector_push(pool, &packed->prototypes, row_of(&p, p.prototypes.at[t])[a] << 8);

    /* States come busiest first, and rows of like use stay together. Among those the fullest go
     * first, and thinner ones fill their gaps. */
    u64 *order = pool_resize(pool, NULL, states * sizeof(u64));
    for (size_t s = 0; s < states; s++) order[s] = (u64)size[s] << 32 | (NONE - s);
    for (size_t first = 0, end = BUSIEST; first < states; first = end, end *= 2)
        qsort(order + first, (end < states ? end : states) - first, sizeof(u64), descending);
    u32 *differing = pool_resize(pool, NULL, columns * sizeof(u32));
    make_room(&p, last);
    p.is_offset[EMPTY_ROW] = 1;
    for (size_t i = 0; i < states; i++) {
        u32 s = NONE - (u32)order[i], count = differences(&p, s, model[s], differing);
        pool_poll(pool, i);
        offset[s] = EMPTY_ROW;
        if (!count) continue;
        /* Searching from the start for every row would take quadratic time. */
        if (i % (states / 64 + 1) == 0) from = 0;
        size_t place = first_fit(&p, from, differing, count);
        if (place > from + 8 * (size_t)columns + 8192) from = place - 8 * (size_t)columns - 8192;
        if (place > last) make_room(&p, last = place);
        p.is_offset[offset[s] = (u32)place] = 1;
        for (u32 j = 0; j < count; j++) {
            u32 a = differing[j];
            packed->slots.at[place + a] = row_of(&p, s)[a] << 8 | (place & 0xFF);
            p.used[(place + a) / 64] |= (u64)1 << (place + a) % 64;
        }
    }
    packed->slots.size = last + columns;
    for (size_t s = 0; s < states; s++) {
        u32 *row = vector_extend(pool, &packed->rows, 3);
        row[0] = offset[s], row[1] = offset[model[s]], row[2] = prototype_of[s];
    }
}
