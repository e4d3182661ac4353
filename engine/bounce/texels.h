/* Turns a district's light into the texels of layouts/bounce.h. */
#ifndef GOBO_BOUNCE_TEXELS_H
#define GOBO_BOUNCE_TEXELS_H

#include "bounce/field.h"

typedef struct HalfTexel {
    uint16_t halves[4];
} HalfTexel;

enum { TEXELS_IN_SLOT_ROW = 2 * BOUNCE_TEXTURE_WIDTH };
enum { SLOT_BYTES = 2 * SLOT_WIDTH * sizeof(HalfTexel) };

/* A row of slots is two of texels. Zero is empty. */
typedef struct Texels {
    size_t index_rows, rows_used, rows; /* of slots; the last is what the texture is to have */
    size_t most_rows;                   /* that the driver allows */
    IndexList spare_rows;
    /* One district, ready to upload: its part of the index, and then its rows. */
    ARRAY(HalfTexel) outbox;
    const District *district;
    size_t district_number, district_rows;
} Texels;

/* Once the field's cells are built. `spare` is a share of more room. */
void gobo__size_texels(Texels *texels, const Field *field, float spare);
/* Fills the outbox. If it raises Texels.rows, all districts must be packed again. */
void gobo__pack_district(Texels *texels, Field *field, District *district);
/* Fills it with an index that names no slot. */
void gobo__blank_district(Texels *texels, Field *field, District *district);
void gobo__free_texels(Texels *texels, Ledger *ledger);

#endif
