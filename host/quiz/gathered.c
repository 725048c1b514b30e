// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The quiz of a teacher's own recordings.

#include "host/quiz/quiz.h"

#include "host/files/output.h"
#include "host/quiz/deck.h"
#include "host/quiz/key.h"
#include "host/quiz/patient.h"
#include "host/quiz/recording.h"
#include "host/util/jobs.h"
#include "host/util/memory.h"
#include "host/util/words.h"

#include <string.h>

// A second takes at most 2,667 bytes of sound and 300 of labels, so all of this leaves 1 MB of the
// page for its scripts and the teacher's text.
#define ALL_S 4700.0
#define LONGEST_S 30.0
#define SHORTEST_S 5.0

#define NORMAL_BPM 72.0

typedef struct {
    const char* table; ///< its name, for messages
    const AusPaths* files;
    const AusKey* key;
    double longest_s;
    AusQuizRecording* recordings; ///< one a row
    size_t faults;
    json_t* topics;
} Work;

// The member of the array that was made for this cell, which is added if there is none. Neither
// accents nor a full stop make another answer.
static json_t* member_for(json_t* array, const AusCell* cell, const char* list)
{
    char* name = aus_fold_accents(cell->key);
    if (aus_ends_with(name, ".")) {
        name[strlen(name) - 1] = '\0';
    }
    json_t* member = NULL;
    for (size_t i = 0; i < json_array_size(array) && !member; ++i) {
        json_t* each = json_array_get(array, i);
        member = strcmp(json_string_value(json_object_get(each, "name")), name) == 0 ? each : NULL;
    }
    if (!member) {
        member = aus_need(json_pack("{ss ss s[]}", "name", name, "title", cell->text, list));
        json_array_append_new(array, member);
    }
    free(name);
    return member;
}

static void read_recording(void* context, size_t index)
{
    Work* work = context;
    aus_quiz_recording(work->files->paths[work->key->rows[index].file], work->longest_s,
                       &work->recordings[index]);
}

static void add_recording(void* context, size_t index)
{
    Work* work = context;
    const AusKeyRow* row = &work->key->rows[index];
    const AusQuizRecording* recording = &work->recordings[index];
    if (!recording->made) {
        aus_complain("%s: row %zu: %s", work->table, row->number, recording->error.text);
        ++work->faults;
        return;
    }
    if (recording->warning) {
        aus_warn("%s: row %zu: %s", work->table, row->number, recording->warning);
        free(recording->warning);
    }
    if (recording->shortened) {
        aus_warn("%s: row %zu: the quiz has room for only %.0f s, and plays from %.1f to %.1f s",
                 work->table, row->number, work->longest_s, recording->from_s, recording->to_s);
    }
    json_t* topic = member_for(work->topics, row->topic, "findings");
    json_t* finding = member_for(json_object_get(topic, "findings"), row->answer, "cases");
    json_object_set_new(finding, "asked", json_true());
    json_object_set_new(recording->made, "practice", json_true());
    json_object_set_new(recording->made, "explanation", json_string(row->explanation));
    json_object_set_new(recording->made, "row", json_integer((json_int_t)row->number));
    json_array_append_new(json_object_get(finding, "cases"), recording->made);
}

// What lies under a topic, a finding or a case, or NULL.
static json_t* children_of(json_t* parent)
{
    json_t* findings = json_object_get(parent, "findings");
    return findings ? findings : json_object_get(parent, "cases");
}

static size_t count_cases(json_t* parent) // NOLINT(misc-no-recursion): it is three deep
{
    json_t* children = children_of(parent);
    size_t count = children ? 0 : 1;
    for (size_t i = 0; i < json_array_size(children); ++i) {
        count += count_cases(json_array_get(children, i));
    }
    return count;
}

// Deals the test's cases evenly to the topics, and each topic's evenly to its answers.
// NOLINTNEXTLINE(misc-no-recursion): it is three deep
static void choose_test(json_t* members, size_t total, AusRandom* random)
{
    const size_t count = json_array_size(members);
    size_t* room = aus_allocate(count, sizeof(size_t));
    for (size_t i = 0; i < count; ++i) {
        room[i] = count_cases(json_array_get(members, i));
    }
    size_t* shares = aus_deal(total, room, count, random);
    for (size_t i = 0; i < count; ++i) {
        json_t* member = json_array_get(members, i);
        if (children_of(member)) {
            choose_test(children_of(member), shares[i], random);
        } else if (shares[i] > 0) {
            json_object_set_new(member, "test", json_true());
        }
    }
    free(shares);
    free(room);
}

static bool is_normal(json_t* finding)
{
    return aus_key_listed(json_string_value(json_object_get(finding, "name")),
                          "normal,normal heart,normal heart sounds,normal sounds,healthy");
}

// The page compares each finding with the first. Without a normal heart of the teacher's, that is a
// simulated one, which is never asked.
static void put_normal_first(json_t* findings)
{
    for (size_t i = 0; i < json_array_size(findings); ++i) {
        if (is_normal(json_array_get(findings, i))) {
            json_array_insert(findings, 0, json_array_get(findings, i));
            json_array_remove(findings, i + 1);
            return;
        }
    }
    const AusQuizTopic* topic = aus_quiz_topic(0);
    json_t* normal =
        aus_quiz_patient(topic, &topic->findings[0], (AusBody){.rate_bpm = NORMAL_BPM});
    json_object_set_new(normal, "practice", json_true());
    json_array_insert_new(
        findings, 0, json_pack("{ss s[o]}", "title", "Simulated normal heart", "cases", normal));
}

static bool finish_topics(const Work* work, AusError* error)
{
    size_t index = 0;
    json_t* topic = NULL;
    json_array_foreach(work->topics, index, topic)
    {
        json_t* findings = json_object_get(topic, "findings");
        const char* title = json_string_value(json_object_get(topic, "title"));
        if (json_array_size(findings) < 2) {
            return aus_fail(
                error,
                "%s: every row%s%s has the answer '%s', and a question needs two to choose from",
                work->table, *title ? " of the topic " : "", title,
                json_string_value(json_object_get(json_array_get(findings, 0), "title")));
        }
        if (!*title) {
            json_object_set_new(topic, "title", json_string("Recordings"));
        }
        json_object_set_new(topic, "question", json_string("What do you hear?"));
        put_normal_first(findings);
    }
    return true;
}

// Each topic that was asked for must have a row.
static bool check_topics(const AusKey* key, const char* list, const char* table, AusError* error)
{
    char* copy = aus_format("%s", list);
    bool found = true;
    for (char* rest = copy; rest && found;) {
        char* name = strsep(&rest, ",");
        found = false;
        for (size_t i = 0; i < key->count && !found; ++i) {
            const char* topic = key->rows[i].topic->key;
            found =
                aus_key_listed(topic, name) || (strchr(topic, ',') && aus_key_listed(topic, list));
        }
        if (!found) {
            aus_error_set(error, "%s: no row has '%s' in a column headed 'topic'", table,
                          aus_trim(name));
        }
    }
    free(copy);
    return found;
}

static AusExit gather(Work* work, const AusQuizChoice* choice, AusError* error)
{
    const size_t count = work->key->count;
    if (choice->topics && work->faults == 0 &&
        !check_topics(work->key, choice->topics, work->table, error)) {
        return AUS_EXIT_USAGE;
    }
    if (count + work->faults == 0) {
        aus_error_set(error, "%s: has no rows; each needs a file and its answer", work->table);
        return AUS_EXIT_FAILED;
    }
    if ((double)count > ALL_S / SHORTEST_S) {
        aus_error_set(error, "%s: has %zu recordings, and a page of %d MB holds at most %.0f",
                      work->table, count, AUS_QUIZ_LARGEST_MB, ALL_S / SHORTEST_S);
        return AUS_EXIT_FAILED;
    }
    work->longest_s = fmin(LONGEST_S, floor(ALL_S / fmax(1.0, (double)count)));
    work->recordings = aus_allocate(count, sizeof(AusQuizRecording));
    aus_jobs_run(&(AusJobs){count, 0, "recordings", work, read_recording, add_recording});
    free(work->recordings);
    if (work->faults > 0) {
        aus_error_set(error, "no quiz was made; mend %zu row%s of %s", work->faults,
                      work->faults == 1 ? "" : "s", work->table);
        return AUS_EXIT_FAILED;
    }
    choose_test(work->topics, choice->count, &(AusRandom){choice->seed});
    return finish_topics(work, error) ? AUS_EXIT_DONE : AUS_EXIT_FAILED;
}

AusExit aus_quiz_gather(const char* folder, const char* table_path, const AusQuizChoice* choice,
                        json_t* topics, AusError* error)
{
    AusPaths files = {0};
    AusText text;
    AusExit status = AUS_EXIT_FAILED;
    if (aus_find_recordings(folder, &files, error) && aus_text_read(table_path, &text, error)) {
        for (size_t i = 0; i < files.count; ++i) {
            aus_output_protect(files.paths[i]);
        }
        const char* table = aus_path_shown(table_path);
        AusNames* names = aus_names_new(folder, &files);
        AusKey key = aus_key_read(&text, table, names, choice->topics);
        status = gather(&(Work){table, &files, &key, .faults = key.faults, .topics = topics},
                        choice, error);
        aus_key_free(&key);
        aus_names_free(names);
        aus_text_free(&text);
    }
    aus_paths_free(&files);
    return status;
}
