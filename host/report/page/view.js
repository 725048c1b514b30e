// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Which part of the recording is in sight, and keeping the pictures in step with the player.

import {element, timeLabel} from '../../page/script/canvas.js';
import {Player} from '../../page/script/player.js';
import {clamp} from '../../page/script/signal.js';
import {drawFrequency, drawSplits} from './charts.js';
import {drawLanes, drawOverview} from './lanes.js';

export class View {
  static SHORTEST = 0.2;         // seconds
  static PIXELS_A_SECOND = 300;  // at first: wide enough for the phases' names
  static LEAD = 0.05;            // the share of the view left of the playhead after a jump

  // `typical` is the recording's typical beat, if it has one.
  constructor(recording, typical) {
    this.recording = recording;
    this.typical = typical;
    this.event = null;
    this.player = new Player(recording, () => this.follow());
    this.labelled = true;
    this.magnified = 1;
    this.drawn = {};
    this.show(0, clamp(element('timeline').clientWidth / View.PIXELS_A_SECOND, 2, 5));
    if (recording.beats[0]?.s1_start > this.end) {
      this.player.seek(recording.beats[0].start);
    }
  }

  get length() {
    return this.end - this.start;
  }

  get span() {
    return this.player.span;
  }

  show(start, length = this.length) {
    const {duration} = this.recording, kept = Math.min(Math.max(length, View.SHORTEST), duration);
    this.start = clamp(start, 0, duration - kept);
    this.end = this.start + kept;
    this.request();
  }

  // `anchor` is the time that stays where it is.
  zoom(factor, anchor = clamp(this.player.position, this.start, this.end)) {
    const length = Math.max(this.length / factor, View.SHORTEST);
    this.show(anchor - (anchor - this.start) * length / this.length, length);
  }

  // Turns the page when the playhead leaves it; a picture that stands still is easier to read.
  // A looped beat is kept whole where it fits.
  follow() {
    const {position, settings: {loop}} = this.player, {start, end} = this.span;
    if (loop && end - start <= this.length && (start < this.start || end > this.end)) {
      this.show((start + end - this.length) / 2);
    } else if (position < this.start || position > this.end) {
      this.show(position - View.LEAD * this.length);
    }
    this.request();
  }

  request() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      if (this.player.playing) {
        this.follow();
      }
      this.draw();
    });
  }

  // For when the sizes have changed.
  redraw() {
    this.drawn = {};
    this.draw();
  }

  // Draws a picture only if what it depends on has changed.
  refresh(name, dependencies, draw) {
    if (this.drawn[name] !== String(dependencies)) {
      this.drawn[name] = String(dependencies);
      draw();
    }
  }

  draw() {
    const {recording, start, end, labelled, magnified, span, player: {position, playing}} = this;
    const beat = recording.beatAt(position), percent = share => `${100 * share}%`;
    this.refresh('overview', [], () => drawOverview(recording));
    this.refresh('lanes', [start, end, labelled, magnified, span.start, span.end, this.event?.name],
                 () => drawLanes(recording, this));
    this.refresh('charts', [beat, labelled], () => {
      if (labelled && recording.beats.length) {
        this.timeInSplits = drawSplits(recording, recording.beats[beat]);
        drawFrequency(recording, beat);
      }
    });
    if (this.typical && labelled) {
      this.refresh('typical', [this.event?.name], () => this.typical.draw(this.event?.name));
      this.typical.point(recording.beats[beat], playing ? position : NaN);
    }
    this.refresh('button', [playing],
                 () => element('play').textContent = playing ? 'Pause' : 'Play');
    // A screen reader would talk over the heart if this changed during play.
    this.refresh('slider', [playing || position], () => {
      element('timeline').setAttribute('aria-valuenow', position.toFixed(1));
    });
    element('clock').textContent = timeLabel(position, 1);
    element('playhead').style.left = percent((position - start) / this.length);
    element('window').style.left = percent(start / recording.duration);
    element('window').style.width = percent(this.length / recording.duration);
  }
}
