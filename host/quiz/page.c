// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/quiz/quiz.h"

#include "dsp/base/units.h"
#include "host/page/page.h"
#include "host/util/memory.h"

AUS_EMBED(aus_quiz_html, "host/quiz/page/quiz.html");
AUS_EMBED(aus_quiz_css, "host/quiz/page/quiz.css");
AUS_EMBED(aus_quiz_syllabus_js, "host/quiz/page/syllabus.js");
AUS_EMBED(aus_quiz_progress_js, "host/quiz/page/progress.js");
AUS_EMBED(aus_quiz_schedule_js, "host/quiz/page/schedule.js");
AUS_EMBED(aus_quiz_stethoscope_js, "host/quiz/page/stethoscope.js");
AUS_EMBED(aus_quiz_comparison_js, "host/quiz/page/comparison.js");
AUS_EMBED(aus_quiz_learn_js, "host/quiz/page/learn.js");
AUS_EMBED(aus_quiz_question_js, "host/quiz/page/question.js");
AUS_EMBED(aus_quiz_drill_js, "host/quiz/page/drill.js");
AUS_EMBED(aus_quiz_test_js, "host/quiz/page/test.js");
AUS_EMBED(aus_quiz_results_js, "host/quiz/page/results.js");
AUS_EMBED(aus_quiz_main_js, "host/quiz/page/main.js");

static void write_title(FILE* file, const void* context)
{
    aus_html_text(file, json_string_value(json_object_get(context, "title")));
}

static void write_data(FILE* file, const void* context)
{
    char* text = aus_need(json_dumps(context, JSON_COMPACT | JSON_REAL_PRECISION(10)));
    aus_html_json(file, text);
    free(text);
}

static void write_scripts(FILE* file, const void* context)
{
    (void)context;
    aus_page_scripts(file, (const char* const[]){
                               aus_quiz_syllabus_js, aus_quiz_progress_js, aus_quiz_schedule_js,
                               aus_quiz_stethoscope_js, aus_quiz_comparison_js, aus_quiz_learn_js,
                               aus_quiz_question_js, aus_quiz_drill_js, aus_quiz_test_js,
                               aus_quiz_results_js, aus_quiz_main_js, NULL});
}

void aus_quiz_write(FILE* file, const char* title, uint32_t seed, json_t* topics)
{
    static const AusSlot slots[] = {
        {"title", .write = write_title},
        {"data", .write = write_data},
        {"quiz.css", .text = aus_quiz_css},
        {"scripts", .write = write_scripts},
        {0},
    };
    json_t* data = aus_need(json_pack("{ss sI si sO}", "title", title, "seed", (json_int_t)seed,
                                      "rate", AUS_ANALYSIS_HZ, "topics", topics));
    aus_page_write(file, aus_quiz_html, slots, data);
    json_decref(data);
}
