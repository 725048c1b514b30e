// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/study/naming.h"

#include "host/util/memory.h"

// Different ones, or a column of groups 1 and 2 would tie with one of recordings 1 to 50.
AusNaming aus_naming_count(const AusCells* cells, const AusNames* names, size_t column)
{
    const size_t count = aus_names_count(names);
    bool* named = aus_allocate(count, sizeof(bool));
    bool* owned = aus_allocate(count, sizeof(bool));
    size_t* files = aus_allocate(count, sizeof(size_t));
    AusNaming naming = {0};
    for (const AusCellRow* row = cells->rows; row < cells->rows + cells->count; ++row) {
        const char* text = aus_cell(row, column)->text;
        if (row->filled < 2 || !*text) {
            continue;
        }
        const size_t file = aus_names_find(names, text).file;
        if (file != AUS_NOWHERE && !named[file]) {
            named[file] = true;
            ++naming.recordings;
        }
        if (aus_names_of_patient(names, text, files) > 0 && !owned[files[0]]) {
            owned[files[0]] = true;
            ++naming.patients;
        }
    }
    free(files);
    free(owned);
    free(named);
    return naming;
}

bool aus_naming_by_patient(AusNaming naming)
{
    return 2 * naming.patients > 3 * naming.recordings;
}

size_t aus_naming_merit(AusNaming naming)
{
    return aus_naming_by_patient(naming) ? 2 * naming.patients : 3 * naming.recordings;
}

bool aus_naming_adds(const AusCells* cells, size_t first, const AusNames* names, size_t main,
                     size_t column)
{
    bool* named = aus_allocate(aus_names_count(names), sizeof(bool));
    size_t filled = 0;
    size_t in_main = 0;
    size_t added = 0;
    for (int pass = 0; pass < 2; ++pass) {
        for (size_t i = first; i < cells->count; ++i) {
            const AusCell* cell = aus_cell(&cells->rows[i], pass == 0 ? main : column);
            const size_t file = *cell->text ? aus_names_find(names, cell->text).file : AUS_NOWHERE;
            filled += pass == 1 && !aus_key_missing(cell->key);
            if (file != AUS_NOWHERE && !named[file]) {
                named[file] = true;
                in_main += pass == 0;
                added += pass == 1;
            }
        }
    }
    free(named);

    // The folder may hold a part of a data set, and then every column names few.
    return 2 * added > filled || (added > 1 && 2 * added > in_main);
}
