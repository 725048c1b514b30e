// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Written by train/ecg_look.py; `make train` writes it again.

static _Alignas(32) const float weights[] = {
1.160128e+00F,-2.274826e-01F,1.166346e+00F,-4.701189e+00F,1.101824e+00F};

static _Alignas(32) const float bias[] = {
1.773958e+00F};
