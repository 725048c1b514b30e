// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Drawing on a canvas in CSS pixels, in the style sheet's colours.

export const element = id => document.getElementById(id);

export const colour = name => getComputedStyle(document.body).getPropertyValue(`--${name}`);
export const [INK, QUIET, RULE, BLUE, ORANGE] =
  ['ink', 'quiet', 'rule', 'blue', 'orange'].map(colour);
const PAPER_DENSITY = 3, PAPER_TEXT = 10; // device pixels a CSS pixel; CSS pixels

// The straight line that takes `from` to `start` and `to` to `end`.
export const scale = (from, to, start, end) =>
  value => start + (value - from) / (to - from) * (end - start);

// At most `most` round values from `from` to `to`.
export function ticks(from, to, most) {
  const steps = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1800];
  const step = steps.find(size => (to - from) / size <= most) ?? 3600;
  const first = Math.ceil(from / step), count = Math.floor(to / step) - first + 1;
  return Array.from({length: count}, (_, i) => Number(((first + i) * step).toFixed(2)));
}

// "2.5 s", or from a minute on "1:02.5".
export function timeLabel(seconds, decimals) {
  const rounded = Number(seconds.toFixed(decimals ?? 2)), rest = Number((rounded % 60).toFixed(2));
  const digits = decimals ? rest.toFixed(decimals) : rest;
  return rounded < 60 ? `${digits} s`
    : `${Math.floor(rounded / 60)}:${rest < 10 ? 0 : ''}${digits}`;
}

// A cleared canvas, given as itself or by its id, with as many pixels as it covers.
export class Sheet {
  constructor(target) {
    const canvas = target.getContext ? target : element(target);
    const paper = document.body.classList.contains('paper');
    this.density = paper ? PAPER_DENSITY : devicePixelRatio;
    this.em = paper ? PAPER_TEXT : 0.85 * parseFloat(getComputedStyle(canvas).fontSize);
    this.width = Math.max(1, canvas.clientWidth);
    this.height = Math.max(1, canvas.clientHeight);
    canvas.width = Math.round(this.width * this.density);
    canvas.height = Math.round(this.height * this.density);
    this.pen = canvas.getContext('2d');
    this.pen.scale(this.density, this.density);
    Object.assign(this.pen, {lineJoin: 'round', textBaseline: 'middle'});
  }

  box(left, top, right, bottom, fill, opacity = 1) {
    Object.assign(this.pen, {fillStyle: fill, globalAlpha: opacity});
    this.pen.fillRect(left, top, right - left, bottom - top);
    this.pen.globalAlpha = 1;
  }

  // Stretches an ImageData over a box.
  image(pixels, left, top, right, bottom) {
    const {width, height} = pixels;
    const picture = Object.assign(document.createElement('canvas'), {width, height});
    picture.getContext('2d').putImageData(pixels, 0, 0);
    this.pen.drawImage(picture, left, top, right - left, bottom - top);
  }

  // A point whose y is NaN breaks the line.
  line(points, stroke, width = 1, dashes = []) {
    Object.assign(this.pen, {strokeStyle: stroke, lineWidth: width});
    this.pen.setLineDash(dashes);
    this.pen.beginPath();
    points.forEach(([x, y], i) =>
      isNaN(points[i - 1]?.[1]) ? this.pen.moveTo(x, y) : this.pen.lineTo(x, y));
    this.pen.stroke();
    this.pen.setLineDash([]);
  }

  dot(x, y, radius, stroke, fill) {
    Object.assign(this.pen, {strokeStyle: stroke, fillStyle: fill, lineWidth: 1.5});
    this.pen.beginPath();
    this.pen.arc(x, y, radius, 0, 2 * Math.PI);
    this.pen.fill();
    this.pen.stroke();
  }

  measure(words, bold = false) {
    this.pen.font = `${bold ? 'bold ' : ''}${this.em}px system-ui, sans-serif`;
    return this.pen.measureText(words).width;
  }

  // With a white edge, to be legible over a picture. False if it is left out for want of `room`.
  text(words, x, y, {align = 'left', fill = QUIET, bold = false, room = Infinity} = {}) {
    const pen = this.pen, fits = this.measure(words, bold) <= room;
    Object.assign(pen, {textAlign: align, fillStyle: fill, strokeStyle: '#fffd', lineWidth: 3});
    if (fits) {
      pen.strokeText(words, x, y);
      pen.fillText(words, x, y);
    }
    return fits;
  }
}
