// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/lesson/report.h"

#include "host/files/path.h"
#include "host/lesson/request.h"
#include "host/util/memory.h"
#include "host/util/words.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdint.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

// It has a session of its own, so that a browser outlasts Ctrl-C. `errors` may be NULL.
static bool spawn(pid_t* child, char* const* words, FILE* errors, AusError* error)
{
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&files, errors ? fileno(errors) : STDOUT_FILENO,
                                     STDERR_FILENO);
    sigset_t signals;
    sigfillset(&signals);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGDEF);
    const int failure = posix_spawnp(child, words[0], &files, &attributes, words, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    *child = failure ? 0 : *child;
    return !failure || aus_fail(error, "cannot start %s: %s", words[0], strerror(failure));
}

// Clips in two folders may share a name, so each has a folder, by the FNV-1a hash of its path.
static char* folder_for(const char* recording, const char* folder)
{
    uint32_t hash = 2166136261U;
    for (const char* letter = recording; *letter; ++letter) {
        hash = (hash ^ (unsigned char)*letter) * 16777619U;
    }
    return aus_format("%s/reports/%08x", folder, hash);
}

bool aus_report_job_start(AusReportJob* job, const char* recording, const char* folder,
                          AusError* error)
{
    aus_report_job_free(job);
    char* path = realpath(recording, NULL);
    if (!path) {
        return aus_fail(error, "%s: %s", recording, strerror(errno));
    }
    char* out = folder_for(path, folder);
    char* stem = aus_path_stem(path);
    char* command = aus_program_beside("auscult");
    job->page = aus_format("%s/%s.html", out, stem);
    job->complaints = tmpfile();
    char* const words[] = {command, "analyze", "--write", "html", "--out", out, path, NULL};
    const bool started = spawn(&job->maker, words, job->complaints, error);
    free(command);
    free(stem);
    free(out);
    free(path);
    return started;
}

static bool has_ended(pid_t* child, bool* well)
{
    int status = 0;
    if (!*child || waitpid(*child, &status, WNOHANG) == 0) {
        return false;
    }
    *child = 0;
    *well = status == 0;
    return true;
}

static bool pass_on_complaint(const AusReportJob* job, AusError* error)
{
    char line[sizeof(error->text)] = "it was stopped";
    if (job->complaints) {
        rewind(job->complaints);
        while (fgets(line, sizeof(line), job->complaints)) { // the last, after any warnings
        }
    }
    const char* prefix = "auscult: ";
    char* cause = strncmp(line, prefix, strlen(prefix)) == 0 ? line + strlen(prefix) : line;
    return aus_fail(error, "the report was not made: %s", aus_trim(cause));
}

static bool no_browser(const AusReportJob* job, AusError* error)
{
    return aus_fail(error, "no browser would open the report; it is %s", job->page);
}

bool aus_report_job_serve(AusReportJob* job, AusError* error)
{
    bool well = true;
    if (has_ended(&job->viewer, &well)) {
        return well || no_browser(job, error);
    }
    if (!has_ended(&job->maker, &well)) {
        return true;
    }
    if (!well) {
        return pass_on_complaint(job, error);
    }
    return spawn(&job->viewer, (char*[]){"xdg-open", job->page, NULL}, NULL, error) ||
           no_browser(job, error);
}

void aus_report_job_free(AusReportJob* job)
{
    if (job->complaints) {
        fclose(job->complaints);
    }
    free(job->page);
    *job = (AusReportJob){0};
}
