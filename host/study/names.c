// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/study/names.h"

#include "host/util/memory.h"
#include "host/util/words.h"

#include <ctype.h>
#include <string.h>

// What agreement is worth when several files have one stem.
enum { SAME_CASE = 1, SAME_EXTENSION = 2, SAME_FOLDER = 4 };

typedef struct {
    char* folder; // folded, with a slash at each end; "/" for none
    char* name;   // folded
    char* stem;   // folded
    char* typed_stem;
    size_t file;
} Name;

// A name by which a file's patient may be known.
typedef struct {
    char* key;
    size_t file;
} Owner;

struct AusNames {
    Owner* owners; // by key, then by file
    size_t owner_count;
    Name* sorted; // by stem
    char** shown;
    size_t count;
};

static Name take_apart(const char* path, size_t file)
{
    char* copy = aus_format("/%s", path);
    for (char* c = copy; (c = strchr(c, '\\'));) {
        *c = '/';
    }
    char* last = strrchr(copy, '/') + 1;
    Name name = {.name = aus_fold(last), .file = file};
    name.typed_stem = aus_is_recording_name(last) ? aus_path_stem(last) : aus_need(strdup(last));
    name.stem = aus_fold_accents(name.typed_stem);
    *last = '\0';
    name.folder = aus_fold(strncmp(copy, "/./", 3) == 0 ? copy + 2 : copy);
    free(copy);
    return name;
}

static void free_name(Name* name)
{
    free(name->folder);
    free(name->name);
    free(name->stem);
    free(name->typed_stem);
}

static int compare_stems(const void* a, const void* b)
{
    return strcmp(((const Name*)a)->stem, ((const Name*)b)->stem);
}

static char* owner_key(const char* text, size_t length)
{
    while (length > 1 && text[0] == '0' && isdigit((unsigned char)text[1])) {
        ++text;
        --length;
    }
    char* part = aus_format("%.*s", (int)length, text);
    char* key = aus_fold_accents(part);
    free(part);
    return key;
}

static int compare_owners(const void* first, const void* second)
{
    const Owner* a = first;
    const Owner* b = second;
    const int order = strcmp(a->key, b->key);
    return order != 0 ? order : (a->file > b->file) - (a->file < b->file);
}

static void add_owner(AusNames* names, const char* text, size_t length, size_t file)
{
    names->owners = aus_grow(names->owners, names->owner_count, sizeof(Owner));
    names->owners[names->owner_count++] = (Owner){owner_key(text, length), file};
}

// 101 owns 101_AV and 101AV, but not 1010.
static void add_owners(AusNames* names, const Name* name)
{
    const char* stem = name->stem;
    for (size_t end = 1; stem[end - 1]; ++end) {
        if (strchr("_-. (", stem[end]) ||
            (isdigit((unsigned char)stem[end - 1]) && isalpha((unsigned char)stem[end]))) {
            add_owner(names, stem, end, name->file);
        }
    }
    for (const char* part = name->folder + 1; *part; part = strchr(part, '/') + 1) {
        add_owner(names, part, strcspn(part, "/"), name->file);
    }
}

AusNames* aus_names_new(const char* folder, const AusPaths* files)
{
    AusNames* names = aus_allocate(1, sizeof(AusNames));
    names->sorted = aus_allocate(files->count, sizeof(Name));
    names->shown = aus_allocate(files->count, sizeof(char*));
    names->count = files->count;
    for (size_t i = 0; i < files->count; ++i) {
        const char* path = files->paths[i];
        path += strncmp(path, folder, strlen(folder)) == 0 ? strlen(folder) : 0;
        names->shown[i] = aus_text_to_utf8(path + strspn(path, "/"));
        names->sorted[i] = take_apart(names->shown[i], i);
        add_owners(names, &names->sorted[i]);
    }
    if (names->owner_count > 0) {
        qsort(names->owners, names->owner_count, sizeof(Owner), compare_owners);
    }
    qsort(names->sorted, names->count, sizeof(Name), compare_stems);
    return names;
}

void aus_names_free(AusNames* names)
{
    for (size_t i = 0; i < names->count; ++i) {
        free_name(&names->sorted[i]);
        free(names->shown[i]);
    }
    for (size_t i = 0; i < names->owner_count; ++i) {
        free(names->owners[i].key);
    }
    free(names->owners);
    free(names->sorted);
    free(names->shown);
    free(names);
}

const char* aus_names_shown(const AusNames* names, size_t file)
{
    return names->shown[file];
}

// Negative if both name a folder and those differ. Either path may start further up.
static int agreement(const Name* typed, const Name* file)
{
    if (!aus_ends_with(typed->folder, file->folder) &&
        !aus_ends_with(file->folder, typed->folder)) {
        return -1;
    }
    const bool both_or_neither = (typed->folder[1] != '\0') == (file->folder[1] != '\0');
    return SAME_FOLDER * both_or_neither + SAME_EXTENSION * (strcmp(typed->name, file->name) == 0) +
           SAME_CASE * (strcmp(typed->typed_stem, file->typed_stem) == 0);
}

AusMatch aus_names_find(const AusNames* names, const char* typed)
{
    Name wanted = take_apart(typed, AUS_NOWHERE);
    const Name* name = bsearch(&wanted, names->sorted, names->count, sizeof(Name), compare_stems);
    while (name && name > names->sorted && compare_stems(name - 1, &wanted) == 0) {
        --name;
    }
    AusMatch match = {AUS_NOWHERE, AUS_NOWHERE};
    int best = -1;
    for (; name && name < names->sorted + names->count && compare_stems(name, &wanted) == 0;
         ++name) {
        const int score = agreement(&wanted, name);
        if (score > best) {
            best = score;
            match = (AusMatch){name->file, AUS_NOWHERE};
        } else if (score == best && best >= 0) {
            match.rival = name->file;
        }
    }
    free_name(&wanted);
    return match;
}

size_t aus_names_of_patient(const AusNames* names, const char* typed, size_t* files)
{
    char* value = aus_cell_key(typed);
    char* key = owner_key(value, strlen(value));
    size_t first = 0;
    for (size_t end = names->owner_count; first < end;) {
        const size_t middle = (first + end) / 2;
        const bool before = strcmp(names->owners[middle].key, key) < 0;
        first = before ? middle + 1 : first;
        end = before ? end : middle;
    }
    size_t count = 0;
    for (size_t i = first; i < names->owner_count && strcmp(names->owners[i].key, key) == 0; ++i) {
        const bool again = i > first && names->owners[i].file == names->owners[i - 1].file;
        if (files && !again) {
            files[count] = names->owners[i].file;
        }
        count += !again;
    }
    free(key);
    free(value);
    return count;
}

size_t aus_names_count(const AusNames* names)
{
    return names->count;
}
