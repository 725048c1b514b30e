// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/study/classify.h"

#include "host/study/compare.h"
#include "host/util/memory.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>

static void fit_threshold(AusModel* model, const AusSample* sample, const AusComparison* best)
{
    const double sign = best->mean[AUS_POSITIVE] > best->mean[AUS_NEGATIVE] ? 1.0 : -1.0;
    double* scores = aus_allocate(sample->count, sizeof(double));
    for (size_t i = 0; i < sample->count; ++i) {
        scores[i] = sign * aus_row_value(&sample->rows[i], best->feature, model->fillers);
    }
    const AusRoc roc = aus_roc(sample, scores);
    model->feature = best->feature;
    model->threshold = sign * aus_roc_best_threshold(&roc);
    model->slope = sign / gsl_stats_sd(scores, 1, sample->count);
    free(roc.points);
    free(scores);
}

AusModel aus_model_fit(const AusSample* sample, const AusMethod* method)
{
    AusModel model = {
        .features = sample->features,
        .fillers = aus_sample_fillers(sample),
        .draws = aus_allocate((size_t)method->draws, sizeof(AusStepwise)),
        .draw_count = (size_t)method->draws,
    };
    double* means = NULL;
    AusSample patients = aus_sample_pool(sample, &means);
    AusComparison* ranked = aus_compare_all(&patients);
    for (size_t i = 0; i < sample->features && model.slope == 0.0; ++i) {
        if (ranked[i].fisher > 0.0 && !isnan(model.fillers[ranked[i].feature])) {
            fit_threshold(&model, sample, &ranked[i]);
        }
    }
    free(ranked);

    AusRandom random = {(uint64_t)method->seed};
    for (size_t i = 0; i < model.draw_count; ++i) {
        AusSample draw = aus_sample_draw(&patients, &random);
        model.draws[i] = aus_stepwise(&draw, model.fillers, method->p_to_enter);
        model.draw_size = draw.count / AUS_GROUPS;
        aus_sample_free(&draw);
    }
    aus_sample_free(&patients);
    free(means);
    return model;
}

void aus_model_free(AusModel* model)
{
    for (size_t i = 0; i < model->draw_count; ++i) {
        aus_stepwise_free(&model->draws[i]);
    }
    free(model->draws);
    free(model->fillers);
    *model = (AusModel){0};
}

double aus_model_score(const AusModel* model, AusClassifier classifier, const AusRow* row)
{
    if (classifier == AUS_THRESHOLD) {
        const double value = aus_row_value(row, model->feature, model->fillers);
        return model->slope != 0.0 ? model->slope * (value - model->threshold) : 0.0;
    }
    double sum = 0.0;
    for (const AusStepwise* draw = model->draws; draw < model->draws + model->draw_count; ++draw) {
        sum += draw->offset;
        for (size_t feature = 0; feature < model->features; ++feature) {
            if (draw->weights[feature] != 0.0) {
                sum += draw->weights[feature] * aus_row_value(row, feature, model->fillers);
            }
        }
    }
    return sum / (double)model->draw_count;
}

size_t aus_model_times_kept(const AusModel* model, size_t feature)
{
    size_t times = 0;
    for (size_t i = 0; i < model->draw_count; ++i) {
        times += model->draws[i].weights[feature] != 0.0;
    }
    return times;
}

const AusStepwise* aus_model_median_draw(const AusModel* model)
{
    double* lambdas = aus_allocate(model->draw_count, sizeof(double));
    size_t* order = aus_allocate(model->draw_count, sizeof(size_t));
    for (size_t i = 0; i < model->draw_count; ++i) {
        lambdas[i] = model->draws[i].lambda;
    }
    gsl_sort_index(order, lambdas, 1, model->draw_count);
    const AusStepwise* median = &model->draws[order[model->draw_count / 2]];
    free(order);
    free(lambdas);
    return median;
}

static void test_fold(AusValidation* validation, const AusSample* sample, const AusMethod* method,
                      size_t fold)
{
    AusSample training = {.features = sample->features};
    for (size_t i = 0; i < sample->count; ++i) {
        if (validation->folds[i] != fold) {
            aus_sample_add(&training, sample->rows[i]);
        }
    }
    AusModel model = aus_model_fit(&training, method);
    validation->thresholds[model.feature] += model.slope != 0.0;
    for (size_t i = 0; i < sample->count; ++i) {
        for (int kind = 0; kind < AUS_CLASSIFIERS && validation->folds[i] == fold; ++kind) {
            validation->scores[kind][i] = aus_model_score(&model, kind, &sample->rows[i]);
        }
    }
    aus_model_free(&model);
    aus_sample_free(&training);
}

AusValidation aus_validate(const AusSample* sample, const AusMethod* method)
{
    const size_t fewest =
        aus_min_size(aus_sample_patients(sample, false), aus_sample_patients(sample, true));
    AusRandom random = {(uint64_t)method->seed};
    AusValidation validation = {.fold_count = aus_min_size((size_t)method->folds, fewest)};
    validation.folds = aus_sample_folds(sample, validation.fold_count, &random);
    validation.thresholds = aus_allocate(sample->features, sizeof(size_t));
    for (int kind = 0; kind < AUS_CLASSIFIERS; ++kind) {
        validation.scores[kind] = aus_allocate(sample->count, sizeof(double));
    }
    for (size_t fold = 0; fold < validation.fold_count; ++fold) {
        test_fold(&validation, sample, method, fold);
    }
    for (int kind = 0; kind < AUS_CLASSIFIERS; ++kind) {
        validation.roc[kind] = aus_roc(sample, validation.scores[kind]);
        validation.confusion[kind] = aus_confusion(sample, validation.scores[kind]);
    }
    return validation;
}

void aus_validation_free(AusValidation* validation)
{
    for (int kind = 0; kind < AUS_CLASSIFIERS; ++kind) {
        free(validation->scores[kind]);
        free(validation->roc[kind].points);
    }
    free(validation->folds);
    free(validation->thresholds);
    *validation = (AusValidation){0};
}
