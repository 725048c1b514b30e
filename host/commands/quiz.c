// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/quiz/quiz.h"

#include "host/files/output.h"
#include "host/files/path.h"
#include "host/files/text.h"
#include "host/quiz/topics.h"
#include "host/util/memory.h"
#include "host/util/options.h"
#include "host/util/words.h"

#include <string.h>

#define USUAL_COUNT 20
#define LARGEST_SEED 999999

typedef struct {
    const char* output;
    const char* title;
    const char* topics;
    int count; ///< 0 unless it was given
    int seed;
    const char* folder; ///< and the table: NULL for simulated patients
    const char* table;
} Request;

static size_t count_cases(json_t* topics, const char* use)
{
    size_t count = 0;
    for (size_t t = 0; t < json_array_size(topics); ++t) {
        json_t* findings = json_object_get(json_array_get(topics, t), "findings");
        for (size_t f = 0; f < json_array_size(findings); ++f) {
            json_t* finding = json_array_get(findings, f);
            json_t* cases = json_object_get(finding, "cases");
            for (size_t i = 0; i < json_array_size(cases); ++i) {
                count += json_is_true(json_object_get(finding, "asked")) &&
                         json_object_get(json_array_get(cases, i), use);
            }
        }
    }
    return count;
}

// A slip of the teacher's typing shows here as an answer of its own.
static void print_answers(json_t* topics)
{
    for (size_t t = 0; t < json_array_size(topics); ++t) {
        json_t* topic = json_array_get(topics, t);
        json_t* findings = json_object_get(topic, "findings");
        aus_print_plain(stdout, json_string_value(json_object_get(topic, "title")));
        puts(":");
        for (size_t f = 0; f < json_array_size(findings); ++f) {
            json_t* finding = json_array_get(findings, f);
            if (json_is_true(json_object_get(finding, "asked"))) {
                printf("%5zu  ", json_array_size(json_object_get(finding, "cases")));
                aus_print_plain(stdout, json_string_value(json_object_get(finding, "title")));
                putchar('\n');
            }
        }
    }
}

static bool write_page(const Request* request, json_t* topics, AusError* error)
{
    AusOutput* output = aus_output_open(request->output, error);
    if (!output) {
        return false;
    }
    char* title = aus_text_to_utf8(request->title);
    aus_quiz_write(aus_output_stream(output), title, (uint32_t)request->seed, topics);
    free(title);
    const double mb = (double)ftell(aus_output_stream(output)) / 1e6;
    if (!aus_output_commit(output, error)) {
        return false;
    }
    const size_t tested = count_cases(topics, "test");
    if (tested < (size_t)request->count) {
        aus_warn("the test has %zu cases, not %d: there are no more", tested, request->count);
    }
    if (mb >= AUS_QUIZ_LARGEST_MB) {
        aus_warn("the table's text makes the page larger than %d MB", AUS_QUIZ_LARGEST_MB);
    }
    if (strcmp(request->output, "-") != 0 && strncmp(request->output, "/dev/", 5) != 0) {
        if (request->table) {
            print_answers(topics);
        }
        aus_print_plain(stdout, request->output);
        printf(": %zu cases to practise on and a test of %zu, in %.1f MB\n",
               count_cases(topics, "practice"), tested, mb);
    }
    return true;
}

static bool check_request(Request* request, int count, char** operands, AusError* error)
{
    if (!request->output) {
        return aus_fail(error, "name the page with -o");
    }
    if (aus_is_recording_name(request->output) || aus_ends_with(request->output, ".csv")) {
        return aus_fail(error, "-o names the page to write, such as quiz.html, and not '%s'",
                        request->output);
    }
    if (count == 0) {
        return true;
    }
    if (count != 2) {
        return aus_fail(error,
                        "give a folder of recordings and a table of their answers, or neither");
    }
    const bool swapped = !aus_is_folder(operands[0]) && aus_is_folder(operands[1]);
    request->folder = operands[swapped];
    request->table = operands[!swapped];
    return aus_is_folder(request->folder) || aus_fail(error, "%s is not a folder", request->folder);
}

static void more_help(int count, char** operands)
{
    (void)count;
    (void)operands;
    puts("\nTopics:");
    for (size_t i = 0; aus_quiz_topic(i); ++i) {
        char* text = aus_format("%s. %s", aus_quiz_topic(i)->title, aus_quiz_topic(i)->question);
        aus_help_entry(aus_quiz_topic(i)->name, text);
        free(text);
    }
}

static AusExit quiz_main(int argc, char** argv)
{
    Request request = {.title = "Heart sounds", .seed = 1};
    const AusOption options[] = {
        {"output", 'o', "FILE", "The page to write.", .text = &request.output},
        {"topics", 't', "TOPICS",
         "Only these topics, with commas between: from those below, or from the table's column "
         "'topic'. Default: all.",
         .text = &request.topics},
        {"count", 'n', "N", "The number of cases in the test. Default: 20.",
         .integer = &request.count, .minimum = 1, .maximum = AUS_QUIZ_MOST_COUNT},
        {"seed", 0, "N", "Another number gives other patients and another test. Default: 1.",
         .integer = &request.seed, .minimum = 0, .maximum = LARGEST_SEED},
        {"title", 0, "TEXT", "The page's heading. Default: Heart sounds.", .text = &request.title},
        {0},
    };
    const AusUsage usage = {
        "-o FILE [OPTION...] [DIR TABLE]",
        "Makes one page on which a student learns, drills and is tested on heart sounds. It needs "
        "no network, and works on a phone. The patients are simulated, or are the recordings in "
        "DIR. TABLE then has a row for each, saved from a spreadsheet as CSV: the file, the answer "
        "and, if you like, an explanation.",
        "auscult quiz -o quiz.html\n"
        "auscult quiz -o week3.html --topics splits,extra-sounds --count 10 --seed 3\n"
        "auscult quiz -o ward.html recordings answers.csv",
        options, more_help};
    AusExit status;
    if (!aus_options_parse(&usage, &argc, argv, &status)) {
        return status;
    }
    AusError error;
    if (!check_request(&request, argc - 1, argv + 1, &error)) {
        return aus_wrong_usage(argv[0], "%s", error.text);
    }

    const AusQuizChoice choice = {request.topics,
                                  request.count ? (size_t)request.count : USUAL_COUNT,
                                  (uint32_t)request.seed};
    json_object_seed(0); // before any thread makes an object
    json_t* topics = aus_need(json_array());
    status = request.folder
                 ? aus_quiz_gather(request.folder, request.table, &choice, topics, &error)
                 : aus_quiz_simulate(&choice, topics, &error);
    if (status == AUS_EXIT_DONE && !write_page(&request, topics, &error)) {
        status = AUS_EXIT_FAILED;
    }
    json_decref(topics);
    if (status == AUS_EXIT_FAILED) {
        aus_complain("%s", error.text);
    }
    return status == AUS_EXIT_USAGE ? aus_wrong_usage(argv[0], "%s", error.text) : status;
}

const AusCommand aus_command_quiz = {"quiz", "Make a page that drills and tests the ear",
                                     quiz_main};
