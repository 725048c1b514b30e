// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Makes the report of a recording with `auscult analyze`, and hands it to the desktop's browser.
// The lesson goes on meanwhile.

#pragma once

#include "host/util/message.h"

#include <sys/types.h>

/// Starts as `{0}`.
typedef struct {
    pid_t maker;  ///< or 0
    pid_t viewer; ///< or 0
    FILE* complaints;
    char* page;
} AusReportJob;

/// The page goes below `folder`. Not while another is being made.
bool aus_report_job_start(AusReportJob* job, const char* recording, const char* folder,
                          AusError* error);

/// Call it often. False once, if the page could not be made or shown.
bool aus_report_job_serve(AusReportJob* job, AusError* error);

/// A page that is being made is still finished.
void aus_report_job_free(AusReportJob* job);
