// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The quiz of simulated patients. Every finding of a topic is given to the same bodies, so neither
// the rate nor the background can tell the answer. The test has bodies of its own.

#include "host/quiz/quiz.h"

#include "dsp/heart/cases.h"
#include "host/quiz/deck.h"
#include "host/quiz/patient.h"
#include "host/util/jobs.h"
#include "host/util/memory.h"
#include "host/util/words.h"

#include <string.h>

#define BODIES 8
#define FOUR_SITE_BODIES 5

// Above the fastest, systole is no longer plainly the shorter gap.
#define SLOWEST_BPM 56.0
#define FASTEST_BPM 94.0

typedef struct {
    const AusQuizTopic* topic;
    const AusQuizFinding* finding;
    AusBody body;
    bool test;
    json_t* cases; ///< where it goes
    json_t* made;
} Order;

typedef struct {
    Order* orders;
    size_t count;
} Orders;

static void add_order(Orders* orders, Order order)
{
    orders->orders = aus_grow(orders->orders, orders->count, sizeof(Order));
    orders->orders[orders->count++] = order;
}

// From two of the textbook to one of the bedside, and each from another part of the range of rates.
static void draw_bodies(AusBody* bodies, size_t count, AusRandom* random)
{
    size_t* rates = aus_shuffled(count, random);
    for (size_t i = 0; i < count; ++i) {
        const double share = ((double)rates[i] + aus_random_uniform(random, 0, 1)) / (double)count;
        bodies[i] = (AusBody){.rate_bpm = SLOWEST_BPM + share * (FASTEST_BPM - SLOWEST_BPM),
                              .bedside = i == 0 ? 0.0 : (double)(i - 1) / (double)(count - 2),
                              .form = i,
                              .seed = aus_quiz_steady_seed(random)};
        bodies[i].random.state = aus_random_bits(random);
    }
    free(rates);
}

static AusBody test_body(AusRandom* random)
{
    AusBody body = {.rate_bpm = aus_random_uniform(random, SLOWEST_BPM, FASTEST_BPM)};
    body.bedside = aus_random_uniform(random, 0.0, 1.0);
    body.form = (size_t)aus_random_bits(random);
    body.seed = aus_quiz_steady_seed(random);
    body.random.state = aus_random_bits(random);
    return body;
}

static json_t* describe_finding(const AusQuizFinding* finding, bool asked, json_t* cases)
{
    const AusCase* named = finding->named ? aus_case_find(finding->named) : NULL;
    return aus_need(json_pack("{ss ss sb so}", "title", named ? named->title : finding->title,
                              "explanation", named ? named->finding : finding->explanation, "asked",
                              asked, "cases", cases));
}

static json_t* plan_topic(const AusQuizTopic* topic, size_t tested, AusRandom random,
                          Orders* orders)
{
    AusBody bodies[BODIES];
    const size_t body_count = topic->four_sites ? FOUR_SITE_BODIES : BODIES;
    draw_bodies(bodies, body_count, &random);
    const size_t count = aus_quiz_finding_count(topic);
    const size_t unasked = !topic->normal_is_asked;
    size_t* shares = aus_deal(tested, NULL, count - unasked, &random);
    json_t* findings = json_array();
    for (size_t i = 0; i < count; ++i) {
        Order order = {topic, &topic->findings[i], .cases = json_array()};
        json_array_append_new(findings, describe_finding(order.finding, i >= unasked, order.cases));
        for (size_t k = 0; k < body_count + (i >= unasked ? shares[i - unasked] : 0); ++k) {
            order.test = k >= body_count;
            order.body = order.test ? test_body(&random) : bodies[k];
            add_order(orders, order);
        }
    }
    free(shares);
    return aus_need(json_pack("{ss ss ss ss sb so}", "name", topic->name, "title", topic->title,
                              "question", topic->question, "advice", topic->advice, "simulated", 1,
                              "findings", findings));
}

static void make_case(void* context, size_t index)
{
    Order* order = &((Orders*)context)->orders[index];
    order->made = aus_quiz_patient(order->topic, order->finding, order->body);
}

static void add_case(void* context, size_t index)
{
    const Order* order = &((Orders*)context)->orders[index];
    json_object_set_new(order->made, order->test ? "test" : "practice", json_true());
    json_array_append_new(order->cases, order->made);
}

// Sets a bit for each topic in the list.
static bool choose_topics(const char* list, unsigned* chosen, AusError* error)
{
    char* copy = aus_format("%s", list);
    bool known = true;
    for (char* rest = copy; rest && known;) {
        const char* name = aus_trim(strsep(&rest, ","));
        char names[256] = "";
        known = false;
        for (size_t i = 0; aus_quiz_topic(i); ++i) {
            aus_list_word(names, sizeof(names), aus_quiz_topic(i)->name);
            if (aus_same_name(name, aus_quiz_topic(i)->name)) {
                *chosen |= 1U << i;
                known = true;
            }
        }
        if (!known) {
            aus_error_set(error, "there is no topic '%s'; choose from %s", name, names);
        }
    }
    free(copy);
    return known;
}

AusExit aus_quiz_simulate(const AusQuizChoice* choice, json_t* topics, AusError* error)
{
    unsigned chosen = choice->topics ? 0 : ~0U;
    if (choice->topics && !choose_topics(choice->topics, &chosen, error)) {
        return AUS_EXIT_USAGE;
    }
    size_t* room = NULL;
    size_t count = 0;
    for (; aus_quiz_topic(count); ++count) {
        room = aus_grow(room, count, sizeof(size_t));
        room[count] = chosen >> count & 1U ? choice->count : 0;
    }
    AusRandom random = {choice->seed};
    size_t* shares = aus_deal(choice->count, room, count, &random);
    Orders orders = {0};
    for (size_t i = 0; i < count; ++i) {
        const AusRandom own = {aus_random_bits(&random)};
        if (room[i] > 0) {
            json_array_append_new(topics, plan_topic(aus_quiz_topic(i), shares[i], own, &orders));
        }
    }
    aus_jobs_run(&(AusJobs){orders.count, 0, "patients", &orders, make_case, add_case});
    free(orders.orders);
    free(shares);
    free(room);
    return AUS_EXIT_DONE;
}
