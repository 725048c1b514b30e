// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Plays the recording in short pieces that are made just ahead of time, so that half an hour starts
// as quickly as ten seconds and takes no more memory.

import {clamp} from './signal.js';
import {OUTPUT_RATE, renderSound} from './sound.js';

export class Player {
  static PIECE = 0.25;  // seconds of the recording
  static AHEAD = 1.5;   // seconds: timers in a background tab run only once a second
  static DELAY = 0.08;  // seconds before the first piece
  static RELEASE = 0.01;
  static NOTICE = 0.04; // seconds: a piece that starts sooner can no longer be replaced

  constructor(recording, onChange) {
    this.recording = recording;
    this.onChange = onChange;
    this.settings = {listen: 'all', slow: false, loop: false, band: '', speakers: false};
    this.playing = false;
    this.resting = 0; // the position, until the first piece sounds
    this.pieces = [];
    this.span = {start: 0, end: recording?.duration};
  }

  get speed() {
    return this.settings.slow ? 0.5 : 1;
  }

  // What is at the ear now.
  get heard() {
    const now = this.playing ? this.context.currentTime - (this.context.outputLatency ?? 0) : 0;
    const piece = this.pieces.findLast(({at}) => at <= now);
    return {
      recording: (piece ?? this).recording,
      position: piece ? Math.min(piece.from + (now - piece.at) * this.speed, piece.to)
        : this.resting,
    };
  }

  get position() {
    return this.heard.position;
  }

  get repeats() {
    return this.settings.loop || this.recording.circular;
  }

  // The sound swells over `rise` seconds.
  play(rise = 0) {
    if (this.resting >= this.span.end - Player.DELAY) {
      this.resting = this.span.start;
    }
    if (navigator.audioSession) {
      navigator.audioSession.type = 'playback'; // or an iPhone's ringer switch mutes the page
    }
    this.context ??= new AudioContext({sampleRate: OUTPUT_RATE});
    this.context.resume();
    this.output = new GainNode(this.context);
    this.output.connect(this.context.destination);
    if (rise) {
      this.output.gain.setValueAtTime(0, this.context.currentTime);
      this.output.gain.linearRampToValueAtTime(1, this.context.currentTime + rise);
    }
    this.playing = true;
    this.nextSample = Math.round(this.resting * this.recording.rate);
    this.nextFrame = 0;
    this.timer = setInterval(() => this.schedule(), 100);
    this.schedule();
    this.onChange();
  }

  halt() {
    if (this.playing) {
      const output = this.output;
      this.resting = this.position;
      this.playing = false;
      this.pieces = [];
      clearInterval(this.timer);
      output.gain.setTargetAtTime(0, this.context.currentTime, Player.RELEASE);
      setTimeout(() => output.disconnect(), 200);
    }
  }

  pause() {
    this.halt();
    this.onChange();
  }

  toggle() {
    this.playing ? this.pause() : this.play();
  }

  // Moves to `position` with any changed settings, and goes on playing if it was.
  seek(position, changes = {}) {
    const {recording, playing} = this;
    this.halt();
    Object.assign(this.settings, changes);
    const beat = this.settings.loop && recording.beats[recording.beatAt(position)];
    this.span = beat || {start: 0, end: recording.duration};
    this.resting = clamp(position, this.span.start, this.span.end);
    if (beat && this.resting === beat.end) {
      this.resting = beat.start;
    }
    if (playing && this.resting < recording.duration) {
      this.play();
    }
    this.onChange();
  }

  // Stops, and takes up another recording.
  load(recording, position, changes = {}) {
    this.halt();
    this.recording = recording;
    this.seek(position, changes);
  }

  // Goes over to another recording as the next beat starts, so that the rhythm is not broken.
  // It takes up the beat of the same number: the two are often one patient, in step.
  cue(recording, changes = {}) {
    const coming = this.pieces.filter(({at}) => at > this.context.currentTime + Player.NOTICE);
    const piece = coming.find(({beat}) => beat >= 0) ?? coming[0];
    const start = recording.beats[piece?.beat % recording.beats.length]?.start;
    const position = start ?? (piece?.from ?? this.position) % recording.duration;
    if (!piece) {
      this.load(recording, position, changes);
      this.play();
      return;
    }
    this.pieces.splice(this.pieces.indexOf(piece)).forEach(({source}) => source.disconnect());
    Object.assign(this.settings, changes);
    this.recording = recording;
    this.span = {start: 0, end: recording.duration};
    this.nextSample = Math.round(position * recording.rate);
    this.nextFrame = Math.round(piece.at * OUTPUT_RATE);
    this.schedule();
    this.onChange();
  }

  schedule() {
    const {context, recording, recording: {rate}} = this;
    const end = Math.round(this.span.end * rate);
    this.pieces = this.pieces.filter(({at}, i, all) => at > context.currentTime - 2 || !all[i + 1]);
    while (this.nextFrame / OUTPUT_RATE < context.currentTime + Player.AHEAD) {
      if (this.nextSample >= end && this.repeats) {
        this.nextSample = Math.round(this.span.start * rate);
      }
      if (this.nextSample >= end) {
        break;
      }
      const nextBeat = Math.round((recording.beatAfter(this.nextSample)?.start ?? Infinity) * rate);
      this.queue(Math.min(Player.PIECE * rate, Math.min(end, nextBeat) - this.nextSample));
    }
    if (!this.repeats && this.position >= end / rate) {
      this.pause();
    }
  }

  queue(count) {
    const {context, recording, nextSample: first} = this;
    const sound = renderSound(recording, first, count, {...this.settings, span: this.span});
    const buffer = new AudioBuffer({length: sound.length, sampleRate: OUTPUT_RATE});
    buffer.copyToChannel(sound, 0);
    if (this.nextFrame / OUTPUT_RATE <= context.currentTime) {
      this.nextFrame = Math.ceil((context.currentTime + Player.DELAY) * OUTPUT_RATE);
    }
    const at = this.nextFrame / OUTPUT_RATE, source = new AudioBufferSourceNode(context, {buffer});
    source.connect(this.output);
    source.start(at);
    const from = first / recording.rate, index = recording.beatAt(from);
    const beat = Math.round(recording.beats[index]?.start * recording.rate) === first ? index : -1;
    this.pieces.push({at, from, to: (first + count) / recording.rate, beat, recording, source});
    this.nextSample += count;
    this.nextFrame += sound.length;
  }
}
