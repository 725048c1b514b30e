// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "ttl/describe.h"

#include "dsp/base/units.h"

#include <stdio.h>
#include <string.h>

int main(int argc, char** argv)
{
    static const struct {
        const char* name;
        void (*write)(void);
    } forms[] = {{"manifest", aus_describe_manifest},
                 {"windows", aus_describe_windows},
                 {"turtle", aus_describe_turtle},
                 {"rdf", aus_describe_rdf},
                 {"markdown", aus_describe_markdown}};

    for (size_t i = 0; argc == 2 && i < AUS_COUNT(forms); ++i) {
        if (strcmp(argv[1], forms[i].name) == 0) {
            forms[i].write();
            return fflush(stdout) != 0 || ferror(stdout);
        }
    }
    fputs("usage: describe manifest|windows|turtle|rdf|markdown\n", stderr);
    return 2;
}
