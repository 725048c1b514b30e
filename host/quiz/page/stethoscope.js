// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The player, with its buttons, the chest and the breath. What it plays is a `source`: a `patient`,
// and perhaps the finding `alone`, the name of the one `event` to be heard, or another `loud`.

import {element} from '../../page/script/canvas.js';
import {Player} from '../../page/script/player.js';
import {progress} from './progress.js';
import {inspirationAt, recordingOf} from './syllabus.js';

const RISE = 0.6; // seconds

export const radios = name => [...document.getElementsByName(name)];

class Stethoscope {
  constructor() {
    this.player = new Player(null, () => this.show());
    this.site = 0;
    this.onSite = this.onFrame = () => {};
    element('play').onclick = () => this.player.playing ? this.player.pause() : this.play();
    element('speakers').checked = progress.state.speakers;
    for (const input of [element('speakers'), element('slow'), ...radios('band')]) {
      input.onchange = () => {
        progress.change(state => state.speakers = element('speakers').checked);
        this.player.seek(this.player.position, this.settings);
      };
    }
    radios('site').forEach((input, site) => input.onchange = () => this.moveTo(site));
  }

  get settings() {
    return {
      speakers: element('speakers').checked,
      slow: element('slow').checked,
      band: radios('band').find(({checked}) => checked).value,
    };
  }

  // The sound swells from anywhere in the beat, so that the first thing heard is not always S1.
  play() {
    this.player.play(RISE);
  }

  prepare(source) {
    this.source = source;
    const recording = recordingOf(source.patient, this.site, source);
    const listen =
      source.event ? recording.events.filter(({name}) => name === source.event) : 'all';
    return [recording, {...this.settings, listen}];
  }

  // Takes up a new patient, or with none is put away.
  present(source, {play = false, site = 0} = {}) {
    this.player.pause();
    this.onSite = this.onFrame = () => {};
    element('stethoscope').hidden = element('hints').hidden = !source;
    if (source) {
      radios('site')[this.site = site].checked = true;
      const [recording, settings] = this.prepare(source);
      element('chest').hidden = source.patient.clips.length < 2;
      element('breath').hidden = recording.clip.full === undefined;
      this.player.load(recording, Math.random() * recording.duration, settings);
      if (play) {
        this.play();
      }
    }
  }

  // Changes the sound as the next beat starts. If it was silent, it starts only with `play`.
  switchTo(source, play = true) {
    const [recording, settings] = this.prepare(source), {player} = this;
    if (play || player.playing) {
      player.cue(recording, settings);
    } else {
      player.load(recording, player.position % recording.duration, settings);
    }
  }

  moveTo(site, play = true) {
    radios('site')[this.site = site].checked = true;
    this.switchTo(this.source, play);
    this.onSite();
  }

  show() {
    const {playing, heard: {recording, position}} = this.player;
    const label = playing ? 'Pause' : 'Play';
    if (element('play').textContent !== label) {
      element('play').textContent = label;
    }
    if (recording) {
      const inspiration = playing ? inspirationAt(recording, position) || 0 : 0;
      element('lungs').style.transform = `scaleX(${inspiration})`;
      element('breath-words').textContent =
        !playing ? 'Breath' : inspiration > 0.5 ? 'Breath in' : 'Breath out';
      this.onFrame(playing ? recording : null, position);
    }
    cancelAnimationFrame(this.frame);
    this.frame = playing && requestAnimationFrame(() => this.show());
  }
}

export const stethoscope = new Stethoscope();
