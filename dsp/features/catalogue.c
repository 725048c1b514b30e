// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/features/catalogue.h"

#include <string.h>

#define DESCRIBE(symbol, field, ...) {#symbol, offsetof(AusFindings, field), __VA_ARGS__},

static const AusFinding catalogue[] = {AUS_EACH_FINDING(DESCRIBE)};

const AusFinding* aus_finding_at(size_t index)
{
    return index < AUS_COUNT(catalogue) ? &catalogue[index] : NULL;
}

float aus_finding_value(const AusFinding* finding, const AusFindings* findings)
{
    const char* field = (const char*)findings + finding->offset;
    if (finding->kind == AUS_FINDING_CHOICE) {
        int choice = 0;
        memcpy(&choice, field, sizeof(choice));
        return (float)choice;
    }
    float value = 0.0F;
    memcpy(&value, field, sizeof(value));
    return value;
}

void aus_finding_set(const AusFinding* finding, AusFindings* findings, float value)
{
    char* field = (char*)findings + finding->offset;
    if (finding->kind == AUS_FINDING_CHOICE) {
        const int choice = value > 0.0F && value <= finding->maximum ? (int)value : 0;
        memcpy(field, &choice, sizeof(choice));
    } else {
        memcpy(field, &value, sizeof(value));
    }
}

const AusChoice* aus_finding_choice(const AusFinding* finding, const AusFindings* findings)
{
    const float value = aus_finding_value(finding, findings);
    const bool named = finding->choices && value > 0.0F && value <= finding->maximum;
    return named ? &finding->choices[(size_t)value] : NULL;
}

bool aus_finding_heard(const AusFinding* finding, const AusFindings* findings)
{
    return finding->kind == AUS_FINDING_SCORE && aus_finding_value(finding, findings) >= AUS_HEARD;
}

AusFindings aus_no_findings(void)
{
    AusFindings findings = {0};
    const float unknown = NAN;
    for (size_t i = 0; i < AUS_COUNT(catalogue); ++i) {
        if (catalogue[i].kind == AUS_FINDING_NUMBER || catalogue[i].kind == AUS_FINDING_SCORE) {
            memcpy((char*)&findings + catalogue[i].offset, &unknown, sizeof(unknown));
        }
    }
    return findings;
}
