// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The two charts of the second sound.

import {INK, ORANGE, QUIET, RULE, Sheet, element, scale, ticks, timeLabel}
  from '../../page/script/canvas.js';
import {clamp} from '../../page/script/signal.js';

const AUDIBLE_SPLIT_MS = 30;
const SPLITS_PAGE = 60;                 // seconds in the chart of a long recording
const S2_BEFORE = 0.02, S2_AFTER = 0.14; // seconds shown around the onset of S2

// A sheet with a grid from 0 to `top` in `unit`, and the scales `x` and `y`.
class Chart extends Sheet {
  constructor(id, from, to, label, top, unit) {
    super(id);
    const em = this.em;
    [this.left, this.right] = [3 * em, this.width - 2.2 * em];
    this.x = scale(from, to, this.left, this.right);
    this.y = scale(0, top, this.height - 2.2 * em, 2 * em);
    const step = top > 120 ? 50 : 20;
    for (let value = 0; value <= top; value += step) {
      this.level(value, value ? RULE : QUIET);
      this.text(value, this.left - 0.6 * em, this.y(value), {align: 'right'});
    }
    this.text(unit, this.left - 0.6 * em, 0.7 * em, {align: 'right'});
    for (const value of ticks(from, to, this.width / (5.5 * em))) {
      this.box(this.x(value), this.y(0), this.x(value) + 1, this.y(0) + 5, QUIET);
      this.text(label(value), this.x(value), this.height - 0.8 * em, {align: 'center'});
    }
  }

  level(value, stroke, dashes) {
    this.line([[this.left, this.y(value)], [this.right, this.y(value)]], stroke, 1, dashes);
  }
}

// Returns the function from a place across the chart to a time.
export function drawSplits(recording, chosen) {
  const page = recording.duration < 1.5 * SPLITS_PAGE ? recording.duration : SPLITS_PAGE;
  const from = Math.min(Math.floor(chosen.s2_start / page) * page, recording.duration - page);
  const beats = recording.beats.filter(({s2_start}) => s2_start >= from && s2_start <= from + page);
  const top = 20 * Math.ceil(Math.max(60, ...beats.map(({split_ms}) => split_ms + 1)) / 20);
  const chart = new Chart('splits', from, from + page, timeLabel, top, 'ms'), {x, y} = chart;
  const radius = clamp(chart.width / beats.length / 3, 2, 0.33 * chart.em);
  const points = beats.map(beat => [x(beat.s2_start), y(beat.split_ms ?? NaN)]);

  chart.box(x(chosen.s2_start) - 2 * radius, y(top), x(chosen.s2_start) + 2 * radius, y(0),
            ORANGE, 0.15);
  chart.level(AUDIBLE_SPLIT_MS, QUIET, [5, 4]);
  chart.line(points, ORANGE);
  beats.forEach((beat, i) =>
    chart.dot(...points[i], radius, ORANGE, beat.split_ms ? ORANGE : 'white'));
  if (beats.every(({split_ms}) => split_ms === null)) {
    chart.text('No split could be measured', chart.width / 2, y(0.8 * top), {align: 'center'});
  }
  return scale(chart.left, chart.right, from, from + page);
}

function splitWords({split_ms}) {
  return split_ms === null ? 'split not measured'
    : split_ms ? `split by ${Math.round(split_ms)} ms` : 'single';
}

export function drawFrequency(recording, index) {
  const beat = recording.beats[index], {rate} = recording;
  const top = 50 * Math.ceil(Math.max(200, ...beat.curve) / 50);
  const chart = new Chart('frequency', -1000 * S2_BEFORE, 1000 * S2_AFTER, ms => `${ms} ms`,
                          top, 'Hz');
  const onset = Math.min(beat.a2_start ?? beat.s2_start, beat.p2_start ?? Infinity);
  const x = time => chart.x(1000 * (time - onset)), y = chart.y;
  const shown = time => x(time) >= chart.left && x(time) <= chart.right;

  const first = Math.round((onset - S2_BEFORE) * rate);
  const wave = recording.excerpt(first, Math.round((S2_BEFORE + S2_AFTER) * rate));
  const peak = Math.max(...wave.map(Math.abs)) || 1;
  chart.line(Array.from(wave, (value, i) =>
    [x((first + i) / rate), y(top * (0.5 + 0.45 * value / peak))]),
             '#a9b4bf', 1.3);
  chart.line(beat.curve.map((hz, i) => {
    const time = beat.curve_start + i * recording.curveStep;
    return [x(time), hz && shown(time) ? y(hz) : NaN];
  }), ORANGE, 3);

  for (const [name, time] of beat.split_ms ? [['A2', beat.a2_start], ['P2', beat.p2_start]] : []) {
    chart.line([[x(time), y(0)], [x(time), y(top) - 4]], INK, 1, [3, 3]);
    chart.text(name, x(time), y(top) - chart.em,
               {align: time === onset ? 'right' : 'left', fill: INK, bold: true});
  }
  element('chosen').textContent =
    `S2 of beat ${index + 1}, at ${timeLabel(beat.s2_start, 1)}: ${splitWords(beat)}`;
}
