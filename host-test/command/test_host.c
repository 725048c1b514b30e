// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The pieces of the host that the command's own tests cannot reach or pin down.

#include "dsp/base/units.h"
#include "host/analyze/json.h"
#include "host/chain/worker.h"
#include "host/files/csv.h"
#include "host/files/labels.h"
#include "host/util/jobs.h"
#include "host/util/words.h"

#include <lv2/worker/worker.h>
#include <pthread.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <cmocka.h>

#define JOBS 40

static void csv_keeps_text_as_text(void** state)
{
    (void)state;
    char written[128] = "";
    AusCsv csv = {fmemopen(written, sizeof(written), "w"), false};
    aus_csv_text(&csv, "=1+1");
    aus_csv_text(&csv, " @a,\"b\"");
    aus_csv_text(&csv, "");
    aus_csv_number(&csv, NAN);
    aus_csv_number(&csv, -1.5e-9);
    aus_csv_fixed(&csv, 86399.1234, 3);
    aus_csv_end_row(&csv);
    fclose(csv.stream);
    assert_string_equal(written, "'=1+1,\"' @a,\"\"b\"\"\",,,-1.5e-09,86399.123\n");
}

typedef struct {
    size_t results[JOBS];
    size_t seen[JOBS];
    size_t finished;
} Record;

static void work_unevenly(void* context, size_t index)
{
    usleep(index % 5 == 0 ? 2000 : 0);
    ((Record*)context)->results[index] = index + 1;
}

static void note_result(void* context, size_t index)
{
    Record* record = context;
    record->seen[record->finished++] = record->results[index];
}

static void jobs_finish_in_order(void** state)
{
    (void)state;
    Record record = {0};
    aus_jobs_run(&(AusJobs){JOBS, 4, NULL, &record, work_unevenly, note_result});
    for (size_t i = 0; i < JOBS; ++i) {
        assert_int_equal(record.seen[i], i + 1);
    }
}

typedef struct {
    pthread_t worked_on;
    char answer[8];
} Echo;

static LV2_Worker_Status echo(LV2_Handle self, LV2_Worker_Respond_Function respond,
                              LV2_Worker_Respond_Handle handle, uint32_t size, const void* data)
{
    ((Echo*)self)->worked_on = pthread_self();
    return respond(handle, size, data);
}

static LV2_Worker_Status hear(LV2_Handle self, uint32_t size, const void* data)
{
    memcpy(((Echo*)self)->answer, data, size);
    return LV2_WORKER_SUCCESS;
}

static const void* echo_extension(const char* uri)
{
    static const LV2_Worker_Interface interface = {echo, hear, NULL};
    return strcmp(uri, LV2_WORKER__interface) == 0 ? &interface : NULL;
}

static void worker_has_its_own_thread_only_when_live(void** state)
{
    (void)state;
    for (int live = 0; live < 2; ++live) {
        Echo plugin = {0};
        LilvInstance instance = {&(LV2_Descriptor){.extension_data = echo_extension}, &plugin,
                                 NULL};
        AusWorker* worker = aus_worker_new();
        aus_worker_start(worker, &instance, live);
        const LV2_Worker_Schedule* schedule = aus_worker_feature(worker)->data;
        assert_int_equal(schedule->schedule_work(schedule->handle, 4, "dub"), LV2_WORKER_SUCCESS);
        aus_worker_end_run(worker);
        for (int waited_ms = 0; live && !plugin.answer[0] && waited_ms < 60000; ++waited_ms) {
            usleep(1000);
            aus_worker_end_run(worker);
        }
        aus_worker_stop(worker);
        assert_string_equal(plugin.answer, "dub");
        assert_int_equal(!pthread_equal(plugin.worked_on, pthread_self()), live);
        aus_worker_free(worker);
    }
}

static void no_label_is_empty(void** state)
{
    (void)state;
    const AusSound sounds[] = {{AUS_S1, 0.0, 0.1, false}, {AUS_S2, 0.3, 0.4, true}};
    AusLabels labels = aus_labels_from_sounds(sounds, AUS_COUNT(sounds), 0.4);
    assert_int_equal(labels.count, 3);
    assert_int_equal(labels.rows[0].phase, AUS_S1);
    aus_labels_free(&labels);
}

static void a_number_is_refused_rather_than_cut_short(void** state)
{
    (void)state;
    char digits[200] = "";
    double value = 0.0;
    memset(digits, '1', 100);
    assert_true(aus_parse_number(digits, &value) && value > 1e99);
    memset(digits, '1', sizeof(digits) - 1);
    assert_false(aus_parse_number(digits, &value));
}

static double written_score(float score)
{
    json_t* root = aus_summary_json(
        &(AusSummary){.has_features = true, .reading = {.findings = {.s3 = score}}});
    const double written = json_real_value(json_object_get(root, "s3"));
    json_decref(root);
    return written;
}

static void rounding_makes_no_finding_heard(void** state)
{
    (void)state;
    assert_float_equal(written_score(0.4998F), 0.499, 1e-6);
    assert_float_equal(written_score(0.5F), 0.5, 1e-6);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(csv_keeps_text_as_text),
        cmocka_unit_test(jobs_finish_in_order),
        cmocka_unit_test(worker_has_its_own_thread_only_when_live),
        cmocka_unit_test(no_label_is_empty),
        cmocka_unit_test(a_number_is_refused_rather_than_cut_short),
        cmocka_unit_test(rounding_makes_no_finding_heard),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
