// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/chain/chain.h"
#include "host/files/path.h"
#include "host/lesson/request.h"
#include "host/util/memory.h"
#include "host/util/options.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static void explain_settings(int count, char** operands)
{
    (void)count;
    (void)operands;
    aus_chain_help(1, (char*[]){"lesson"});
}

bool aus_lesson_request_parse(AusLessonRequest* request, int argc, char** argv, AusExit* status)
{
    *request = (AusLessonRequest){0};
    const AusOption options[] = {
        {"input", 'i', "NAME", "Starts on the stethoscope, at the input whose name contains NAME.",
         .text = &request->input},
        {"out", 'o', "DIR", "Where recordings and reports are kept. Default: ~/Auscult.",
         .text = &request->folder},
        {0},
    };
    const AusUsage usage = {
        "[OPTION...] [FILE|DIR...] [SETTING...]",
        "Opens a lesson in one window, with a simulated patient, a stethoscope or your own clips. "
        "It plays and records through PipeWire, PulseAudio or ALSA.\n"
        "Keys: Ctrl with 1, 2 or 3 chooses the patient, the stethoscope or the clips. Page Up and "
        "Page Down step through the clips. Ctrl with O opens clips, P pauses, L loops, H halves "
        "the speed, I chooses the input, M mutes it or listens, R records, B plays the recording "
        "back, E opens a report and Q quits.",
        "auscult lesson\n"
        "auscult lesson patient=aortic-stenosis hide=on\n"
        "auscult lesson murmurs/ visit.wav\n"
        "auscult lesson --input USB",
        options, explain_settings};
    const bool parsed = aus_options_parse(&usage, &argc, argv, status);
    request->operands = argv + 1;
    request->operand_count = argc - 1;
    return parsed;
}

char* aus_program_beside(const char* name)
{
    char* executable = realpath("/proc/self/exe", NULL);
    char* folder = executable ? aus_path_folder(executable) : NULL;
    char* path = folder ? aus_path_join(folder, name) : aus_format("%s", name);
    free(folder);
    free(executable);
    return path;
}

static AusExit lesson_main(int argc, char** argv)
{
    char** words = aus_allocate((size_t)argc + 1, sizeof(char*)); // parsing reorders `argv`
    memcpy(words, argv, (size_t)argc * sizeof(char*));
    AusLessonRequest request;
    AusExit status;
    if (aus_lesson_request_parse(&request, argc, argv, &status)) {
        words[0] = aus_program_beside("auscult-lesson");
        execvp(words[0], words);
        aus_complain("cannot start %s: %s%s", words[0], strerror(errno),
                     errno == ENOENT ? "; building it needs SDL2, Rubber Band, cairo and Xlib"
                                     : "");
        free(words[0]);
        status = AUS_EXIT_FAILED;
    }
    free(words);
    return status;
}

const AusCommand aus_command_lesson = {"lesson", "Teach, listen and record in one window",
                                       lesson_main};
