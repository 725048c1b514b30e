// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// One beat with its events named and shaded. A click on an event, or on its button, chooses it.
// An event has a `name`, a `start` and an `end`, in seconds.

import {QUIET, Sheet, colour, ticks} from './canvas.js';
import {clamp} from './signal.js';
import {timeScale} from './waveform.js';

const REACH_PIXELS = 16; // a finger need not hit a narrow click

// An element with properties and children. Text that is passed here stays text.
export function make(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// A button that stays down, once it is told so through `aria-pressed`.
export function pressButton(content, onclick) {
  const button = make('button', {onclick}, content);
  button.setAttribute('aria-pressed', false);
  return button;
}

export function shadeOf(name) {
  const shades = [[/S1$/, 'blue'], [/^[SAP]2$/, 'orange'], [/murmur|rub/i, 'purple'],
                  [/stole$/, 'quiet'], [/./, 'green']];
  return colour(shades.find(([pattern]) => pattern.test(name))[1]);
}

const capitalised = name => name[0].toUpperCase() + name.slice(1);

// Puts each name over its event, in the lowest row that has room.
function placeNames(sheet, events, x) {
  const placed = [];
  for (const event of events.slice().sort((a, b) => a.name.length - b.name.length)) {
    const half = sheet.measure(capitalised(event.name), true) / 2 + 3;
    const middle = clamp(x((event.start + event.end) / 2), half, sheet.width - half);
    let row = 0;
    while (placed.some(other =>
      other.row === row && Math.abs(other.middle - middle) < other.half + half)) {
      ++row;
    }
    placed.push({event, middle, half, row});
  }
  return placed;
}

export class BeatPicture {
  // `view` has the `start` and `end` that are shown, and the time that the axis counts from,
  // `zero`. `paint(sheet, top)` draws the sound between `top` and the sheet's height.
  constructor(view, events, paint, onChoose) {
    Object.assign(this, {view, events, paint});
    const ms = time => Math.round(1000 * (time - view.zero));
    const listed = events.map(({name, start, end}) => `${name} from ${ms(start)} to ${ms(end)} ms`);
    this.canvas = make('canvas', {onclick: ({offsetX}) => this.choose(offsetX, onChoose)});
    this.canvas.setAttribute('role', 'img');
    this.canvas.setAttribute('aria-label', `The sound: ${listed.join(', ') || 'not labelled'}`);
    this.playhead = make('div', {className: 'playhead screen', hidden: true});
    this.node = make('div', {className: 'beat'}, this.canvas, this.playhead);
  }

  choose(offsetX, onChoose) {
    const x = timeScale({width: this.canvas.clientWidth}, this.view);
    const away = ({start, end}) => Math.max(x(start) - offsetX, offsetX - x(end), 0);
    // Where events overlap, the shorter is meant.
    const [nearest] = this.events.filter(event => away(event) < REACH_PIXELS)
      .sort((a, b) => away(a) - away(b) || (a.end - a.start) - (b.end - b.start));
    if (nearest) {
      onChoose(nearest.name);
    }
  }

  // The event that is `chosen`, by its name, is shaded more deeply.
  draw(chosen) {
    const sheet = new Sheet(this.canvas), {view} = this, x = timeScale(sheet, view);
    const line = 1.3 * sheet.em;
    const names = placeNames(sheet, this.events, x);
    const top = line * (1 + Math.max(0, ...names.map(({row}) => row))) + 6;
    const bottom = sheet.height - line - 2;
    const most = sheet.width / (5 * sheet.em);
    for (const time of ticks(view.start - view.zero, view.end - view.zero, most)) {
      const left = x(view.zero + time);
      sheet.box(left, bottom, left + 1, bottom + line / 2, QUIET);
      sheet.text(`${Math.round(1000 * time)} ms`, left + 3, bottom + 0.6 * line,
                 {room: sheet.width - left - 3});
    }
    for (const {event: {name, start, end}, middle, row} of names) {
      const fill = shadeOf(name), centre = x((start + end) / 2);
      sheet.box(x(start), top, x(end), bottom, fill, name === chosen ? 0.35 : 0.15);
      sheet.box(x(start), top - 3, x(end), top, fill);
      sheet.box(centre, top - 3 - row * line, centre + 1, top, fill);
      sheet.text(capitalised(name), middle, top - 4 - (row + 0.5) * line,
                 {align: 'center', fill, bold: true});
    }
    sheet.height = bottom;
    this.paint(sheet, top);
  }

  // Shows the playhead at `time`, or hides it if that is not in the picture.
  point(time) {
    const share = (time - this.view.start) / (this.view.end - this.view.start);
    this.playhead.hidden = !(share >= 0 && share <= 1);
    this.playhead.style.left = `${100 * share}%`;
  }
}

// A button for each name among the events, for the keyboard and the screen reader.
export class EventButtons {
  constructor(events, onChoose) {
    const buttons = [...new Set(events.map(({name}) => name))].map(name => {
      const button = pressButton(capitalised(name), () => onChoose(name));
      button.value = name;
      button.style.setProperty('--shade', shadeOf(name));
      return button;
    });
    this.node = make('div', {className: 'events screen'}, ...buttons);
    this.node.setAttribute('role', 'group');
    this.node.setAttribute('aria-label', 'Play one part alone');
  }

  show(chosen) {
    for (const button of this.node.children) {
      button.setAttribute('aria-pressed', button.value === chosen);
    }
  }
}
