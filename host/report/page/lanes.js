// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The pictures along the time axis. `view` has the visible `start` and `end`, and says whether the
// phases are `labelled` and how many times the heights are `magnified`. It may have an `event`
// that is played alone, with its `name` and `spans`.

import {BLUE, INK, ORANGE, QUIET, Sheet, colour, scale, ticks, timeLabel}
  from '../../page/script/canvas.js';
import {shadeOf} from '../../page/script/events.js';
import {DIASTOLE, ENVELOPE_STEP, S1, S2, SYSTOLE} from '../../page/script/recording.js';
import {Fourier, clamp, hann, tabulate} from '../../page/script/signal.js';
import {drawColumns, drawSignal, timeScale} from '../../page/script/waveform.js';

const PHASE_NAMES = {[S1]: 'S1', [SYSTOLE]: 'systole', [S2]: 'S2', [DIASTOLE]: 'diastole'};
const SHORT_NAME = 3;  // letters
const PHASE_COLOURS = {[S1]: BLUE, [S2]: ORANGE};

// The phases to draw: none if they would be too narrow to tell apart.
function visiblePhases(sheet, recording, view) {
  const phases = view.labelled ? recording.phasesBetween(view.start, view.end) : [];
  return phases.length < sheet.width / 2 ? phases : [];
}

function drawBands(sheet, recording, view, top) {
  const x = timeScale(sheet, view);
  for (const {phase, start, end} of visiblePhases(sheet, recording, view)) {
    if (PHASE_COLOURS[phase]) {
      sheet.box(x(start), top, x(end), sheet.height, PHASE_COLOURS[phase], 0.15);
    }
  }
  for (const {start, end} of view.event?.spans ?? []) {
    if (end > view.start && start < view.end) {
      sheet.box(x(start), top, x(end), sheet.height, shadeOf(view.event.name), 0.25);
    }
  }
}

function drawPhaseNames(sheet, recording, view, bottom) {
  const x = timeScale(sheet, view), perSecond = x(1) - x(0);
  for (const {phase, start, end} of visiblePhases(sheet, recording, view)) {
    const fill = PHASE_COLOURS[phase], middle = x((start + end) / 2);
    const name = PHASE_NAMES[phase], y = bottom / 2, align = 'center';
    if (fill) {
      sheet.box(x(start), bottom - 3, x(end), bottom, fill);
      sheet.text(name, middle, y, {align, fill, bold: true, room: 0.25 * perSecond});
    } else {
      const room = x(end) - x(start) - 0.4 * sheet.em;
      [name, name.slice(0, SHORT_NAME)].some(words => sheet.text(words, middle, y, {align, room}));
    }
  }
}

function drawWaveform(recording, view) {
  const sheet = new Sheet('waveform'), top = 1.9 * sheet.em, x = timeScale(sheet, view);
  drawBands(sheet, recording, view, top);
  drawPhaseNames(sheet, recording, view, top);
  drawSignal(sheet, recording, view, INK, top);
  sheet.box(0, 0, x(view.span.start), sheet.height, 'white', 0.7);
  sheet.box(x(view.span.end), 0, sheet.width, sheet.height, 'white', 0.7);
  sheet.text('Waveform', 4, sheet.height - sheet.em);
}

function drawEcg(recording, view) {
  const sheet = new Sheet('ecg'), x = timeScale(sheet, view), top = 1.3 * sheet.em;
  const peaks = recording.beats.map(({r_peak}) => r_peak)
    .filter(time => view.labelled && time > view.start && time < view.end);
  drawBands(sheet, recording, view, 0);
  drawSignal(sheet, recording.ecg, {...view, magnified: 1}, colour('green'), top);
  for (const time of peaks.length < sheet.width / (2 * sheet.em) ? peaks : []) {
    sheet.text('R', x(time), 0.7 * sheet.em, {align: 'center', fill: colour('green'), bold: true});
  }
  sheet.text('ECG', 4, sheet.height - sheet.em);
}

function drawEnvelope(recording, view) {
  const sheet = new Sheet('envelope'), rate = recording.rate / ENVELOPE_STEP;
  const y = scale(0, recording.peak / view.magnified, sheet.height, 2);
  const {values} = recording.envelope;
  const between = at => scale(0, 1, values[Math.floor(at)], values[Math.ceil(at)] ?? 0)(at % 1);
  const level = (from, to) =>
    to - from < 1 ? between(from) : recording.envelope.between(from, to)[1];
  drawBands(sheet, recording, view, 0);
  drawColumns(sheet, view, '#66788a',
              (from, to) => [y(level(from * rate, to * rate)), sheet.height]);
  sheet.text('Envelope', 4, sheet.em);
}

const SPECTRUM = {reach: 48, lowest: 20, highest: 800, rows: 128, depthDb: 54, framesMost: 4};
const SHADES = [[255, 255, 255], [196, 228, 232], [88, 170, 200], [36, 88, 168], [16, 18, 66]];
const analyser = new Fourier(256);
const SPECTRUM_WINDOW = tabulate(2 * SPECTRUM.reach, k => hann(k / SPECTRUM.reach - 1));

// The power of each bin, 1 for a tone at the typical peak. Where a column is wider than the window,
// this is the mean of a few frames in it.
function columnPower(recording, from, to, power) {
  const {reach} = SPECTRUM, {re, im} = analyser, {samples, peak} = recording;
  const frames = clamp(Math.round((to - from) / reach), 1, SPECTRUM.framesMost);
  power.fill(0);
  for (let frame = 0; frame < frames; ++frame) {
    const first = Math.round(from + (to - from) * (frame + 0.5) / frames) - reach;
    analyser.clear();
    for (let k = 0; k < 2 * reach; ++k) {
      re[k] = SPECTRUM_WINDOW[k] * (samples[first + k] ?? 0) / (peak * reach / 2);
    }
    analyser.forward();
    for (let k = 0; k < power.length; ++k) {
      power[k] += (re[k] * re[k] + im[k] * im[k]) / frames;
    }
  }
}

export function paintPixel(pixels, offset, power) {
  const shade =
    clamp(1 + 10 * Math.log10(power) / SPECTRUM.depthDb, 0, 0.999) * (SHADES.length - 1);
  const light = SHADES[Math.floor(shade)], dark = SHADES[Math.floor(shade) + 1];
  for (let channel = 0; channel < 3; ++channel) {
    pixels[offset + channel] = light[channel] + (dark[channel] - light[channel]) * (shade % 1);
  }
  pixels[offset + 3] = 255;
}

// Height goes with the root of frequency, which leaves room for both the sounds and the murmurs.
function drawSpectrogram(recording, view) {
  const sheet = new Sheet('spectrogram'), {rows} = SPECTRUM, {rate} = recording;
  const [top, bottom] = [SPECTRUM.highest, SPECTRUM.lowest].map(Math.sqrt);
  const bins = tabulate(rows, row =>
    scale(0, rows, top, bottom)(row + 0.5) ** 2 * analyser.size / rate);
  const image = new ImageData(sheet.width, rows), power = new Float32Array(analyser.size / 2);
  const sample = scale(0, image.width, view.start * rate, view.end * rate);
  for (let column = 0; column < image.width; ++column) {
    columnPower(recording, sample(column), sample(column + 1), power);
    for (let row = 0; row < rows; ++row) {
      const bin = Math.floor(bins[row]), share = bins[row] - bin;
      paintPixel(image.data, 4 * (row * image.width + column),
                 power[bin] * (1 - share) + power[bin + 1] * share);
    }
  }
  sheet.image(image, 0, 0, sheet.width, sheet.height);
  for (const hz of [50, 150, 300, 600]) {
    const y = scale(top, bottom, 0, sheet.height)(Math.sqrt(hz));
    sheet.box(sheet.width - 5, y, sheet.width, y + 1, INK);
    sheet.text(`${hz} Hz`, sheet.width - 8, y, {align: 'right', fill: INK});
  }
  sheet.text('Spectrogram', 4, sheet.em);
}

function drawAxis(view) {
  const sheet = new Sheet('axis'), x = timeScale(sheet, view);
  for (const time of ticks(view.start, view.end, sheet.width / (6 * sheet.em))) {
    sheet.box(x(time), 0, x(time) + 1, 0.5 * sheet.height, QUIET);
    sheet.text(timeLabel(time), x(time) + 4, 0.5 * sheet.height, {room: sheet.width - x(time) - 4});
  }
}

export function drawLanes(recording, view) {
  drawWaveform(recording, view);
  if (recording.ecg) {
    drawEcg(recording, view);
  }
  drawEnvelope(recording, view);
  drawSpectrogram(recording, view);
  drawAxis(view);
}

export function drawOverview(recording) {
  const whole = {start: 0, end: recording.duration, magnified: 1};
  drawSignal(new Sheet('overview'), recording, whole, '#8b97a3', 0);
}
