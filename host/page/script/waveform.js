// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A waveform. `view` has the visible `start` and `end`, and how many times it is `magnified`.

import {scale} from './canvas.js';
import {clamp} from './signal.js';

const HEADROOM = 1.2; // the top of a lane, in typical peaks

export const timeScale = (sheet, view) => scale(view.start, view.end, 0, sheet.width);

// Fills each column of device pixels between the two heights that `extent` gives for its times.
export function drawColumns(sheet, view, fill, extent) {
  const time = scale(0, sheet.width, view.start, view.end), step = 1 / sheet.density;
  for (let x = 0; x < sheet.width; x += step) {
    const [top, bottom] = extent(time(x), time(x + step));
    sheet.box(x, top - 0.5, x + step, bottom + 0.5, fill);
  }
}

export function drawSignal(sheet, recording, view, fill, top) {
  const {rate, samples, extremes} = recording, full = HEADROOM * recording.peak / view.magnified;
  const x = timeScale(sheet, view), level = scale(full, -full, top, sheet.height);
  const y = value => level(clamp(value, -full, full));
  if ((view.end - view.start) * rate > 4 * sheet.width) {
    drawColumns(sheet, view, fill,
                (from, to) => extremes.between(from * rate, to * rate).map(y).reverse());
  } else {
    const first = Math.floor(view.start * rate);
    const shown = samples.subarray(first, view.end * rate + 2);
    sheet.line(Array.from(shown, (value, i) => [x((first + i) / rate), y(value)]), fill, 1.3);
  }
}
