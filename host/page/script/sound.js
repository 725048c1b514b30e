// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Makes any stretch of the recording ready to hear: gated, filtered, slowed and at the output's
// rate. No step keeps state, so stretches made one by one join without a seam.

import {DIASTOLE, S1, S2, SYSTOLE} from './recording.js';
import {Fourier, hann, hilbert, sinc, tabulate} from './signal.js';

export const OUTPUT_RATE = 48000;
const LOUDNESS = 0.6, LIMITER_KNEE = 0.75; // of full scale
const FADE = 0.01;                         // seconds
const MARGIN = 280;                        // samples: the reach of all the filters together
const HEARD = {s1: [S1], s2: [S2], gaps: [SYSTOLE, DIASTOLE]};

// `listen` is a key of HEARD, or a list of spans. The fades of a phase lie in the gap, so that a
// sound is heard whole or not at all.
function openSpans(recording, listen, from, to) {
  const listed = Array.isArray(listen), widening = listed ? FADE / 2 : listen === 'gaps' ? 0 : FADE;
  const spans = listed ? listen.filter(({start, end}) => end > from - FADE && start < to + FADE)
    : recording.phasesBetween(from - FADE, to + FADE)
      .filter(({phase}) => HEARD[listen].includes(phase));
  return spans.map(({start, end}) => ({start: start - widening, end: end + widening}));
}

// Silences `x`, which begins at the sample `first`, outside the spans.
function gate(x, first, rate, spans) {
  return x.map((value, i) => {
    const time = (first + i) / rate;
    const inside = Math.max(0, ...spans.map(({start, end}) => Math.min(time - start, end - time)));
    return value * hann(1 - Math.min(1, inside / FADE));
  });
}

const BELL_HZ = 120, BELL_REACH = 40, DIAPHRAGM_GAIN = 2;

// The bell is a low-pass filter, and the diaphragm is what that leaves.
function chestPiece(x, rate, band) {
  const width = 2 * BELL_HZ / rate;
  const taps = tabulate(2 * BELL_REACH, k =>
    width * sinc(width * (k - BELL_REACH)) * hann(k / BELL_REACH - 1));
  return x.map((value, i) => {
    const low = taps.reduce((sum, tap, k) => sum + tap * (x[i + k - BELL_REACH] ?? 0), 0);
    return band === 'bell' ? low : DIAPHRAGM_GAIN * (value - low);
  });
}

const STRETCH_REACH = 32, STRETCH_HOP = 8; // samples
const stretcher = new Fourier(4 * STRETCH_REACH);

// Twice as long at the same pitch. Short frames of the analytic signal are laid twice as far apart
// with the phase of each bin doubled, which also doubles the times within a frame. Repeating
// pieces of the waveform, as players do for speech, would make a single S2 sound split.
function stretch(x) {
  const {re, im, size} = stretcher;
  const reach = STRETCH_REACH, quadrature = hilbert(x), y = new Float32Array(2 * x.length);
  const overlap = tabulate(2 * reach, k => hann(k / reach - 1) * hann((k / reach - 1) / 2))
    .reduce((sum, weight) => sum + weight) / (2 * STRETCH_HOP);
  for (let centre = reach; centre + reach <= x.length; centre += STRETCH_HOP) {
    stretcher.clear();
    for (let k = -reach; k < reach; ++k) {
      re[k & (size - 1)] = hann(k / reach) * x[centre + k];
      im[k & (size - 1)] = hann(k / reach) * quadrature[centre + k];
    }
    stretcher.forward();
    for (let k = 0; k < size; ++k) {
      const r = re[k], m = im[k], magnitude = Math.sqrt(r * r + m * m) || 1;
      re[k] = (r * r - m * m) / magnitude;
      im[k] = 2 * r * m / magnitude;
    }
    stretcher.inverse();
    for (let k = -2 * reach; k < 2 * reach; ++k) {
      y[2 * centre + k] += hann(k / (2 * reach)) * re[k & (size - 1)] / (size * overlap);
    }
  }
  return y;
}

const SINC_REACH = 12;

// `count` samples of `x` from `first`, at `factor` times the rate. Browsers refuse audio below
// 8 kHz, and some interpolate it so crudely that a heart sound buzzes.
function upsample(x, first, count, factor) {
  const y = new Float32Array(count * factor);
  for (let phase = 0; phase < factor; ++phase) {
    for (let k = 1 - SINC_REACH; k <= SINC_REACH; ++k) {
      const distance = k - phase / factor, tap = sinc(distance) * hann(distance / SINC_REACH) ** 2;
      for (let i = 0; i < count; ++i) {
        y[i * factor + phase] += tap * x[first + i + k];
      }
    }
  }
  return y;
}

const SHIFT_HZ = 300, SHIFT_PERIOD = OUTPUT_RATE / SHIFT_HZ;
const CARRIER_COS = tabulate(SHIFT_PERIOD, i => Math.cos(2 * Math.PI * i / SHIFT_PERIOD));
const CARRIER_SIN = tabulate(SHIFT_PERIOD, i => Math.sin(2 * Math.PI * i / SHIFT_PERIOD));

// Moves every frequency up to where small speakers work, and leaves the envelope as it was.
// `first` is the number of the first sample at the output's rate.
function shiftUp(real, imaginary, first) {
  return real.map((value, i) => {
    const turn = (first + i) % SHIFT_PERIOD;
    return value * CARRIER_COS[turn] - imaginary[i] * CARRIER_SIN[turn];
  });
}

function limit(value) {
  const room = 1 - LIMITER_KNEE, excess = Math.abs(value) - LIMITER_KNEE;
  return excess > 0 ? Math.sign(value) * (LIMITER_KNEE + room * Math.tanh(excess / room)) : value;
}

// `count` samples from `first` as they are played. `span` is the looped beat or the whole
// recording.
export function renderSound(recording, first, count, {listen, slow, band, speakers, span}) {
  const rate = recording.rate, times = slow ? 2 : 1, factor = OUTPUT_RATE / rate;
  const origin = Math.floor((first - MARGIN) / STRETCH_HOP) * STRETCH_HOP;
  let x = recording.excerpt(origin, first - origin + count + MARGIN);
  if (!recording.circular) {
    x = gate(x, origin, rate, [span]);
  }
  if (listen !== 'all') {
    const to = (origin + x.length) / rate;
    x = gate(x, origin, rate, openSpans(recording, listen, origin / rate, to));
  }
  x = band ? chestPiece(x, rate, band) : x;
  x = slow ? stretch(x) : x;
  const raise = signal => upsample(signal, times * (first - origin), times * count, factor);
  return (speakers ? shiftUp(raise(x), raise(hilbert(x)), times * first * factor) : raise(x))
    .map(value => limit(LOUDNESS * value));
}
