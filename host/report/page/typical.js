// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The typical beat: its picture, and where its events lie in the recording's own beats. Times are
// seconds from the start of the typical S1.

import {INK, QUIET, element, scale} from '../../page/script/canvas.js';
import {BeatPicture, EventButtons} from '../../page/script/events.js';
import {drawColumns, timeScale} from '../../page/script/waveform.js';
import {paintPixel} from './lanes.js';

const SHOWN_BEFORE = 0.05, SHOWN_AFTER = 0.02; // before S1, and after the next one
const BANDS_SHARE = 0.33;                      // of the picture's height
const HIGH_BAND = 3;                           // the first that is drawn dark

// A beat's marks stray by some milliseconds, which would take much of a click or a snap.
const BRIEF = 0.05, BRIEF_MARGIN = 0.01;

export class TypicalBeat {
  // `data` has the `levels` in dB of each band at each `step`, the bands' `edges` in Hz, the
  // `events`, and the `s1` and `s2` at which the starts of a beat's sounds lie.
  constructor(data, beats, onChoose) {
    Object.assign(this, {data, beats, cycle: data.levels.length * data.step});
    this.powers = data.levels.map(point => point.map(db => 10 ** (db / 10)));
    const {cycle} = this, s1 = data.events.find(({name}) => name.endsWith('S1'));
    const again = s1 ? [{name: s1.name, start: s1.start + cycle, end: s1.end + cycle}] : [];
    this.view = {start: -SHOWN_BEFORE, end: (again[0]?.end ?? cycle) + SHOWN_AFTER, zero: 0};
    this.picture = new BeatPicture(this.view, [...data.events, ...again],
                                   (sheet, top) => this.paint(sheet, top), onChoose);
    this.buttons = new EventButtons(data.events, onChoose);
    element('typical').prepend(this.picture.node, this.buttons.node);
  }

  // The picture repeats.
  powersAt(point) {
    return this.powers.at(point % this.powers.length);
  }

  envelopeAt(time, firstBand) {
    const at = time / this.data.step - 0.5, point = Math.floor(at);
    const [from, to] = [point, point + 1].map(each => (
      Math.sqrt(this.powersAt(each).slice(firstBand).reduce((sum, power) => sum + power))));
    return from + (to - from) * (at - point);
  }

  paint(sheet, top) {
    const border = sheet.height - BANDS_SHARE * (sheet.height - top), middle = (top + border) / 2;
    const loudest = Math.max(...this.powers.map((_, i) => (
      this.envelopeAt((i + 0.5) * this.data.step, 0))));
    for (const [firstBand, fill] of [[0, '#8b97a3'], [HIGH_BAND, INK]]) {
      drawColumns(sheet, this.view, fill, time => {
        const half = (middle - top - 3) * this.envelopeAt(time, firstBand) / loudest;
        return [middle - half, middle + half];
      });
    }
    this.paintBands(sheet, border);
  }

  paintBands(sheet, top) {
    const {step, edges} = this.data, rows = edges.length - 1, x = timeScale(sheet, this.view);
    const first = Math.floor(this.view.start / step);
    const count = Math.ceil(this.view.end / step) - first;
    const image = new ImageData(count, rows);
    for (let column = 0; column < count; ++column) {
      this.powersAt(first + column).forEach((power, band) => (
        paintPixel(image.data, 4 * ((rows - 1 - band) * count + column), power)));
    }
    sheet.image(image, x(first * step), top, x((first + count) * step), sheet.height);
    for (const band of [1, 4, 7]) {
      const y = scale(0, rows, sheet.height, top)(band);
      sheet.box(0, y, 5, y + 1, QUIET);
      sheet.text(`${edges[band]} Hz`, 8, y, {fill: INK});
    }
  }

  // Pairs of a time in the picture and the same moment in a beat: its S1, its S2 and its end.
  anchors({s1_start, s2_start, next_s1}) {
    const {s1, s2} = this.data, end = s1 + this.cycle;
    return [[s1, s1_start], [s2, s2_start], [end, next_s1 ?? s2_start + end - s2]];
  }

  // Each end of a murmur keeps its distance from the nearest anchor. A sound moves as a whole.
  spansOf(name) {
    const {start, end} = this.data.events.find(event => event.name === name);
    const long = name.endsWith('murmur'), margin = end - start < BRIEF ? BRIEF_MARGIN : 0;
    return this.beats.map(beat => {
      const place = time => {
        const away = ([own]) => Math.abs(own - (long ? time : (start + end) / 2));
        const [[own, real]] = this.anchors(beat).sort((a, b) => away(a) - away(b));
        return real + time - own;
      };
      return {start: place(start) - margin, end: place(end) + margin};
    }).filter(span => span.end > span.start);
  }

  draw(chosen) {
    this.picture.draw(chosen);
    this.buttons.show(chosen);
  }

  // Shows where a moment of a beat lies in the picture.
  point(beat, time) {
    const [s1, s2, end] = this.anchors(beat), [from, to] = time < s2[1] ? [s1, s2] : [s2, end];
    this.picture.point(scale(from[1], to[1], from[0], to[0])(time));
  }
}
