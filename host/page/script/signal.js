// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Signal processing for drawing and playing. Nothing that the page reports is measured here.

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

// The Hann window, at a position from -1 to 1.
export const hann = position =>
  Math.abs(position) < 1 ? 0.5 + 0.5 * Math.cos(Math.PI * position) : 0;

export const sinc = x => x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);

export const tabulate = (count, valueAt) =>
  Float32Array.from({length: count}, (_, i) => valueAt(i));

// A Fourier transform in place, of a length that is a power of two. Fill `re` and `im`, then run.
export class Fourier {
  constructor(size) {
    this.size = size;
    this.re = new Float32Array(size);
    this.im = new Float32Array(size);
    this.cos = tabulate(size / 2, i => Math.cos(2 * Math.PI * i / size));
    this.sin = tabulate(size / 2, i => -Math.sin(2 * Math.PI * i / size));
    this.reversed = new Uint16Array(size);
    for (let i = 1; i < size; ++i) {
      this.reversed[i] = (this.reversed[i >> 1] >> 1) | (i & 1) * size / 2;
    }
  }

  clear() {
    this.re.fill(0);
    this.im.fill(0);
  }

  forward(re = this.re, im = this.im) {
    const {size, cos, sin, reversed} = this;
    for (let i = 0; i < size; ++i) {
      const j = reversed[i];
      if (i < j) {
        const r = re[i], m = im[i];
        re[i] = re[j], im[i] = im[j];
        re[j] = r, im[j] = m;
      }
    }
    for (let half = 1, stride = size / 2; half < size; half *= 2, stride /= 2) {
      for (let k = 0; k < half; ++k) {
        const c = cos[k * stride], s = sin[k * stride];
        for (let i = k, j = k + half; i < size; i += 2 * half, j += 2 * half) {
          const r = re[j] * c - im[j] * s, m = re[j] * s + im[j] * c;
          re[j] = re[i] - r, im[j] = im[i] - m;
          re[i] += r, im[i] += m;
        }
      }
    }
  }

  // Not normalised. Exchanging the real and imaginary parts turns one transform into the other.
  inverse() {
    this.forward(this.im, this.re);
  }
}

const HILBERT_REACH = 100;
const HILBERT_TAPS =
  tabulate(HILBERT_REACH, k => k % 2 && 2 / (Math.PI * k) * hann(k / HILBERT_REACH));

// The imaginary part of the analytic signal; zero within HILBERT_REACH of the ends.
export function hilbert(x) {
  const y = new Float32Array(x.length);
  for (let i = HILBERT_REACH; i < x.length - HILBERT_REACH; ++i) {
    for (let k = 1; k < HILBERT_REACH; k += 2) {
      y[i] += HILBERT_TAPS[k] * (x[i - k] - x[i + k]);
    }
  }
  return y;
}

// The extremes of any stretch of a long array, from the extremes of its blocks.
export class Extremes {
  static BLOCK = 64;

  constructor(values) {
    this.values = values;
    const count = Math.ceil(values.length / Extremes.BLOCK);
    this.lows = new values.constructor(count);
    this.highs = new values.constructor(count);
    for (let i = 0; i < count; ++i) {
      [this.lows[i], this.highs[i]] =
        Extremes.scan(values, values, i * Extremes.BLOCK, (i + 1) * Extremes.BLOCK);
    }
  }

  static scan(lows, highs, from, to) {
    let low = Infinity, high = -Infinity;
    const last = Math.min(Math.round(to), lows.length - 1);
    for (let i = Math.round(from); i <= last; ++i) {
      low = Math.min(low, lows[i]);
      high = Math.max(high, highs[i]);
    }
    return low <= high ? [low, high] : [0, 0];
  }

  // A long stretch is rounded to whole blocks.
  between(from, to) {
    const block = Extremes.BLOCK;
    return to - from < 4 * block
      ? Extremes.scan(this.values, this.values, from, to)
      : Extremes.scan(this.lows, this.highs, from / block, to / block - 1);
  }
}
