// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/analyze/table.h"

#include "host/analyze/results.h"
#include "host/files/csv.h"
#include "host/files/output.h"
#include "host/util/memory.h"

struct AusResultTable {
    const char* path;
    json_t* columns; // an object with the keys of every row
    AusCsv csv;
    char* content;
    size_t size;
};

// `warning` has them all in one cell.
static json_t* all_columns(void)
{
    json_t* columns = aus_failure_json("", "");
    json_t* summary = aus_summary_json(&(AusSummary){.has_split = true, .has_features = true});
    json_object_update(columns, summary);
    json_object_del(columns, "warnings");
    json_decref(summary);
    return columns;
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as the summary
static void write_headings(AusCsv* csv, json_t* columns, const char* prefix)
{
    const char* key = NULL;
    json_t* column = NULL;
    json_object_foreach(columns, key, column)
    {
        char* name = aus_format("%s%s%s", prefix, key, json_is_object(column) ? "." : "");
        if (json_is_object(column)) {
            write_headings(csv, column, name);
        } else {
            aus_csv_text(csv, name);
        }
        free(name);
    }
}

static void write_names(AusCsv* csv, const json_t* list)
{
    char* names = aus_format("%s", "");
    for (size_t i = 0; i < json_array_size(list); ++i) {
        const char* name = json_string_value(json_object_get(json_array_get(list, i), "name"));
        char* longer = aus_format("%s%s%s", names, i > 0 ? "; " : "", name ? name : "");
        free(names);
        names = longer;
    }
    aus_csv_text(csv, names);
    free(names);
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as the summary
static void write_cells(AusCsv* csv, json_t* columns, const json_t* row)
{
    const char* key = NULL;
    json_t* column = NULL;
    json_object_foreach(columns, key, column)
    {
        const json_t* value = json_object_get(row, key);
        if (json_is_object(column)) {
            write_cells(csv, column, value);
        } else if (json_is_array(value)) {
            write_names(csv, value);
        } else if (json_is_string(value)) {
            aus_csv_text(csv, json_string_value(value));
        } else {
            aus_csv_number(csv, json_is_number(value) ? json_number_value(value) : NAN);
        }
    }
}

AusResultTable* aus_result_table_open(const char* path, AusError* error)
{
    AusOutput* trial = aus_output_open(path, error);
    if (!trial) {
        return NULL;
    }
    aus_output_discard(trial);
    AusResultTable* table = aus_allocate(1, sizeof(AusResultTable));
    table->path = path;
    table->columns = all_columns();
    table->csv.stream = aus_need(open_memstream(&table->content, &table->size));
    write_headings(&table->csv, table->columns, "");
    aus_csv_end_row(&table->csv);
    return table;
}

void aus_result_table_add(AusResultTable* table, const json_t* summary)
{
    write_cells(&table->csv, table->columns, summary);
    aus_csv_end_row(&table->csv);
}

bool aus_result_table_commit(AusResultTable* table, AusError* error)
{
    const bool whole = !ferror(table->csv.stream);
    aus_need(fclose(table->csv.stream) == 0 && whole ? table->content : NULL);
    const bool saved = aus_result_save(table->path, table->content, table->size, "", error);
    json_decref(table->columns);
    free(table->content);
    free(table);
    return saved;
}
