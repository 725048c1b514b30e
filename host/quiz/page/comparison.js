// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Two hearts side by side, each with its labelled beat, and the buttons that switch between them.

import {INK, element, scale} from '../../page/script/canvas.js';
import {BeatPicture, EventButtons, make, pressButton} from '../../page/script/events.js';
import {timeScale} from '../../page/script/waveform.js';
import {stethoscope} from './stethoscope.js';
import {SITES, inspirationAt, recordingOf} from './syllabus.js';

const BEFORE = 0.04, AFTER = 0.13; // seconds shown before a beat, and of the next
const UNTRACKED = 2;               // seconds shown of a recording in which no beat was found
const BREATHS = ['Breathed out', 'Breathed in'];

// A beat and the S1 after it, which for the last beat is the loop's first.
function excerptOf(recording, index) {
  const {beats, duration, events, rate} = recording, beat = beats[index];
  const view = beat ? {start: beat.start - BEFORE, end: beat.end + AFTER, zero: beat.start}
                    : {start: 0, end: Math.min(UNTRACKED, duration), zero: 0};
  const again = events.map(({name, start, end}) =>
    ({name, start: start + duration, end: end + duration}));
  const shown = [...events, ...again]
    .filter(({name, start}) => start >= view.zero && start < (name === 'S1' ? view.end : beat.end))
    .map(event => ({...event, end: Math.min(event.end, view.end)}));
  const first = Math.round(view.start * rate);
  const wave = recording.excerpt(first, Math.round(view.end * rate) - first);
  return {view: {...view, zero: shown[0]?.start ?? 0}, events: shown, wave};
}

function pictureOf({view, events, wave}, full, onChoose) {
  return new BeatPicture(view, events, (sheet, top) => {
    const x = timeScale(sheet, {start: 0, end: wave.length});
    const y = scale(full, -full, top + 2, sheet.height - 2);
    sheet.line(Array.from(wave, (value, i) => [x(i), y(value)]), INK);
  }, onChoose);
}

function provenanceOf({patient: {topic, clips, best, note}, events}) {
  const site = clips.length > 1 ? `It is heard best at the ${SITES[best]} site.` : '';
  return note ? `${site} ${note}.`.trim()
    : !topic.simulated && events.length ? 'The marks are automatic, and can be wrong.' : '';
}

class Heart {
  constructor(recording, excerpts, full, onChoose) {
    const {finding, explanation} = recording.patient;
    this.recording = recording;
    this.pictures = excerpts.map(excerpt => pictureOf(excerpt, full, onChoose));
    this.buttons = new EventButtons(excerpts.flatMap(({events}) => events), onChoose);
    const figures = this.pictures.map(({node}, i) => make(
      'figure', {}, ...excerpts.length > 1 ? [make('figcaption', {}, BREATHS[i])] : [], node));
    this.node = make('section', {className: 'heart'}, make('h3', {}, finding.title), ...figures,
                     this.buttons.node, make('p', {}, explanation || finding.explanation || ''),
                     make('p', {className: 'note'}, provenanceOf(recording)));
  }

  draw({patient, event}) {
    const heard = patient === this.recording.patient;
    this.node.classList.toggle('heard', heard);
    this.buttons.show(heard && event);
    this.pictures.forEach(picture => picture.draw(heard && event));
  }

  // Every beat is pointed out in the one that is drawn.
  point(recording, time) {
    const own = recording?.patient === this.recording.patient;
    const beat = own && recording.beats[recording.beatAt(time)];
    const breath = beat && inspirationAt(recording, (beat.start + beat.end) / 2) > 0.5 ? 1 : 0;
    this.pictures.forEach((picture, i) => {
      const shown = beat ? picture.view.start + BEFORE + time - beat.start : time;
      picture.point(own && i === breath ? shown : NaN);
    });
  }
}

class Comparison {
  constructor() {
    this.hearts = [];
    new ResizeObserver(() => this.draw()).observe(element('comparison'));
  }

  clear() {
    this.hearts = [];
    element('comparison').replaceChildren();
  }

  // The stethoscope is on `patient`. Simulated hearts share a volume, so that S1 and S2 stay put.
  show(patient, other) {
    const loud = patient.topic.simulated ? Math.max(patient.loud, other.loud) : undefined;
    this.sources = [{patient, loud}, {patient: other, loud}];
    this.switches = [patient, other].map(({finding: {title}}, i) => (
      pressButton(title, () => this.hear(this.sources[i]))));
    this.switches[2] = pressButton('Finding alone', () => (
      this.hear({...this.sources[0], alone: !stethoscope.source.alone})));
    this.switches[2].hidden = !patient.clips[0].alone;
    this.figures = make('div', {className: 'figures'});
    const bar = make('div', {className: 'actions switch'}, ...this.switches);
    bar.setAttribute('role', 'group');
    bar.setAttribute('aria-label', 'What to hear');
    element('comparison').replaceChildren(bar, this.figures);
    stethoscope.onSite = () => this.build();
    stethoscope.onFrame = (...heard) => this.hearts.forEach(heart => heart.point(...heard));
    this.build();
  }

  build() {
    const {site} = stethoscope;
    const recordings = this.sources.map(source => recordingOf(source.patient, site, source));
    const excerpts = recordings.map(recording =>
      recording.clip.shown.map(i => excerptOf(recording, i)));
    const full = Math.max(0.1, ...excerpts.flat().map(({wave}) => Math.max(...wave.map(Math.abs))));
    this.hearts = recordings.map((recording, i) => new Heart(recording, excerpts[i], full, name => {
      const {patient, event} = stethoscope.source;
      const again = patient === recording.patient && event === name;
      this.hear({...this.sources[i], event: again ? undefined : name});
    }));
    this.figures.replaceChildren(...this.hearts.map(({node}) => node));
    this.draw();
  }

  hear(source) {
    stethoscope.switchTo(source);
    this.draw();
  }

  swap() {
    if (this.hearts.length) {
      this.hear(this.sources[stethoscope.source.patient === this.sources[0].patient ? 1 : 0]);
    }
  }

  isolate() {
    if (this.hearts.length && !this.switches[2].hidden) {
      this.switches[2].click();
    }
  }

  draw() {
    if (this.hearts.length) {
      const {source} = stethoscope;
      const pressed = source.alone ? 2 : source.patient === this.sources[0].patient ? 0 : 1;
      this.switches.forEach((button, i) => button.setAttribute('aria-pressed', i === pressed));
      this.hearts.forEach(heart => heart.draw(source));
    }
  }
}

export const comparison = new Comparison();
