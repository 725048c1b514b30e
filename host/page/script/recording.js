// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A recording and its beats, as the report or the quiz wrote them. Times are seconds.

import {Extremes, clamp, hann, tabulate} from './signal.js';

export const S1 = 1, SYSTOLE = 2, S2 = 3, DIASTOLE = 4;
export const ENVELOPE_STEP = 8, ENVELOPE_REACH = 32; // samples

// Undoes aus_page_samples(); host/page/samples.h describes the code.
export function decodeSamples(base64) {
  const bytes = atob(base64);
  const RUN = 128, stepOf = size => ((9 + size % 9) << Math.floor(size / 9)) - 9;
  let count = 0;
  for (let i = 0; i < bytes.length; ++i) {
    count += bytes.charCodeAt(i) === RUN ? bytes.charCodeAt(++i) : 1;
  }
  const samples = new Int16Array(count);
  for (let i = 0, next = 0, last = 0, before = 0; i < bytes.length; ++i) {
    const code = bytes.charCodeAt(i), step = code < RUN ? stepOf(code) : -stepOf(code - RUN);
    for (let times = code === RUN ? bytes.charCodeAt(++i) : 1; times > 0; --times) {
      const value = clamp(2 * last - before + step, -32767, 32767);
      before = last;
      samples[next++] = last = value;
    }
  }
  return samples;
}

// The RMS under a Hann window, times root 2 so that a tone's envelope is its amplitude.
function envelopeOf(samples) {
  const weights = tabulate(2 * ENVELOPE_REACH,
                           k => 2 * hann(k / ENVELOPE_REACH - 1) / ENVELOPE_REACH);
  const envelope = new Float32Array(Math.ceil(samples.length / ENVELOPE_STEP));
  for (let i = 0; i < envelope.length; ++i) {
    const first = i * ENVELOPE_STEP - ENVELOPE_REACH;
    const end = Math.min(weights.length, samples.length - first);
    let sum = 0;
    for (let k = Math.max(0, -first); k < end; ++k) {
      sum += weights[k] * samples[first + k] * samples[first + k];
    }
    envelope[i] = Math.sqrt(sum);
  }
  return envelope;
}

// The height of a typical loud sound: the upper quartile of the peaks of each second and a half,
// so that a knock on the chest piece does not make the heart small and quiet.
function typicalPeak(extremes, length, rate) {
  const peaks = [];
  for (let from = 0; from < length; from += 1.5 * rate) {
    const [low, high] = extremes.between(from, from + 1.5 * rate);
    peaks.push(Math.max(-low, high));
  }
  const heard = peaks.filter(peak => peak > 1).sort((a, b) => a - b);
  return heard[Math.floor(0.75 * (heard.length - 1))] ?? 1;
}

// The sounds, and the gaps between those that follow each other.
function phasesOf(sounds) {
  const phases = [];
  for (const [phase, start, end, joined] of sounds) {
    const last = phases.at(-1);
    if (joined && last) {
      phases.push({phase: last.phase === S1 ? SYSTOLE : DIASTOLE, start: last.end, end: start});
    }
    phases.push({phase, start, end});
  }
  return phases;
}

// How many of `spans`, which are in order, start no later than `time`.
function countStarted(spans, time) {
  let low = 0;
  for (let high = spans.length; low < high;) {
    const middle = (low + high) >> 1;
    [low, high] = spans[middle].start <= time ? [middle + 1, high] : [low, middle];
  }
  return low;
}

export class Recording {
  // A beat is played from `data.lead` before its S1. The end of a `circular` recording joins its
  // start. `data.loud` is the sample that is played as a loud sound; by default, the typical peak.
  constructor(data, samples) {
    const lead = data.lead ?? 0.06;
    this.rate = data.rate;
    this.circular = Boolean(data.circular);
    this.samples = samples;
    this.duration = samples.length / data.rate;
    this.extremes = new Extremes(samples);
    this.envelope = new Extremes(envelopeOf(samples));
    this.peak = typicalPeak(this.extremes, samples.length, data.rate);
    this.loud = data.loud ?? this.peak;
    this.phases = phasesOf(data.sounds ?? []);
    this.curveStep = data.curve_step;
    this.beats = data.beats.map(beat => ({
      ...beat,
      next_s1: beat.end,
      start: Math.max(0, beat.s1_start - lead),
      // Without a next S1, diastole is taken to be as long as the rest of the beat.
      end: Math.min(this.duration, (beat.end ?? 2 * beat.s2_end - beat.s1_start) - lead),
    }));
  }

  // Samples over that of a loud sound, with silence outside a recording that is not circular.
  excerpt(first, count) {
    const {samples, circular, loud} = this;
    const at = index => circular ? samples.at(index % samples.length) : samples[index] ?? 0;
    return tabulate(count, i => at(first + i) / loud);
  }

  phasesBetween(from, to) {
    const first = Math.max(0, countStarted(this.phases, from) - 1);
    return this.phases.slice(first, countStarted(this.phases, to));
  }

  // The first beat that starts after the sample, if any.
  beatAfter(sample) {
    return this.beats[countStarted(this.beats, (sample + 0.75) / this.rate)];
  }

  // The index of the last beat that began by then, or of the first.
  beatAt(time) {
    return Math.max(0, countStarted(this.beats, time + 1 / this.rate) - 1);
  }
}
