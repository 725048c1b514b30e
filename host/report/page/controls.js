// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Starts the page, and connects its buttons, keys, pointers and printing to the view.

import {element} from '../../page/script/canvas.js';
import {Recording, decodeSamples} from '../../page/script/recording.js';
import {TypicalBeat} from './typical.js';
import {View} from './view.js';

const HIDDEN_HASH = '#quiz';
const LONGEST_WAIT = 2; // seconds of silence before a chosen event
const ZOOM_STEP = 2, MAGNIFICATION = 4, WHEEL_ZOOM = 0.005, DRAG_PIXELS = 6;

const data = JSON.parse(element('data').textContent);
const recording = new Recording(data, decodeSamples(element('samples').textContent));
recording.ecg = data.ecg &&
  new Recording({...data.ecg, beats: []}, decodeSamples(data.ecg.samples));
element('ecg').hidden = !data.ecg;
const typical = data.typical && new TypicalBeat(data.typical, recording.beats, playEvent);
const view = new View(recording, typical), player = view.player;
const listens = [...document.getElementsByName('listen')];
const title = document.title;

// The name goes too, since teaching clips are named after their finding.
function hideAnswers(hidden) {
  element('hide').checked = hidden;
  document.body.classList.toggle('quiz', hidden);
  document.title = hidden ? 'Auscult' : title;
  view.labelled = !hidden;
  if (hidden && view.event) {
    listens[0].click();
  }
  view.redraw();
}

function magnify() {
  view.magnified = element('magnify').checked ? MAGNIFICATION : 1;
  view.request();
}

// An event takes the place of the four choices of what to play.
function applySettings() {
  const choice = listens.find(input => input.checked);
  view.event = choice ? null : view.event;
  player.seek(player.position, {
    listen: choice?.value ?? view.event?.spans ?? 'all',
    slow: element('slow').checked,
    loop: element('loop').checked,
    speakers: element('speakers').checked,
  });
}

// Plays one event of every beat alone. A second click brings the rest back.
function playEvent(name) {
  const again = view.event?.name === name;
  listens.forEach((input, i) => input.checked = again && i === 0);
  view.event = {name, spans: typical.spansOf(name)};
  applySettings();
  const ahead = view.event?.spans.find(({end}) => end > player.position);
  if (!again && !player.settings.loop && !(ahead?.start < player.position + LONGEST_WAIT)) {
    player.seek(recording.beats[ahead ? recording.beatAt(ahead.start) : 0].start);
  }
  if (!player.playing) {
    player.play();
  }
}

// To the next or the previous beat, or by a second where there is none.
function step(direction) {
  const {beats} = recording, {position} = player, index = recording.beatAt(position);
  const beat = direction > 0 && position + 1 / recording.rate < beats[0]?.start
    ? beats[0] : beats[index + direction];
  player.seek(beat?.start ?? position + direction);
}

function connectButtons() {
  element('play').onclick = () => player.toggle();
  element('previous').onclick = () => step(-1);
  element('next').onclick = () => step(1);
  element('zoom-in').onclick = () => view.zoom(ZOOM_STEP);
  element('zoom-out').onclick = () => view.zoom(1 / ZOOM_STEP);
  element('hide').onchange = event => hideAnswers(event.target.checked);
  element('magnify').onchange = magnify;
  element('splits').onclick = event => {
    const time = view.timeInSplits(event.offsetX), away = beat => Math.abs(beat.s2_start - time);
    const nearer = (best, beat) => away(beat) < away(best) ? beat : best;
    player.seek(recording.beats.reduce(nearer).start);
  };
  for (const input of [...listens, ...['loop', 'slow', 'speakers'].map(element)]) {
    input.onchange = applySettings;
  }
  for (const input of [...listens.slice(1), ...['loop', 'previous', 'next'].map(element)]) {
    input.disabled = !recording.beats.length;
  }
  // A clicked control hands the keys on, so that Space then plays instead of clicking it again.
  for (const control of document.querySelectorAll('button, label')) {
    control.addEventListener('click', event => {
      if (event.detail) {
        setTimeout(() => element('timeline').focus({preventScroll: true, focusVisible: false}));
      }
    });
  }
}

function connectKeys() {
  const press = id => () => element(id).click();
  const anywhere = {
    ' ': press('play'), l: press('loop'), s: press('slow'), m: press('magnify'), h: press('hide'),
    '+': press('zoom-in'), '=': press('zoom-in'), '-': press('zoom-out'),
    arrowleft: () => step(-1), arrowright: () => step(1),
    ...Object.fromEntries(listens.map((input, i) => [i + 1, () => input.click()])),
  };
  const onTimeline = {
    home: () => player.seek(0), end: () => player.seek(recording.duration),
    pageup: () => player.seek(player.position - view.length),
    pagedown: () => player.seek(player.position + view.length),
  };
  document.addEventListener('keydown', event => {
    const key = event.key.toLowerCase(), {target} = event;
    const action = anywhere[key] ?? (target.id === 'timeline' && onTimeline[key]);
    const native = key === ' ' ? target.matches('button, input, summary')
                               : key.startsWith('arrow') && target.type === 'radio';
    if (action && !native && !event.ctrlKey && !event.altKey && !event.metaKey) {
      event.preventDefault();
      action();
    }
  });
}

// How far across an element a pointer is, from 0 to 1.
function across(target, event) {
  const {left, width} = target.getBoundingClientRect();
  return (event.clientX - left) / width;
}

// A tap moves the playhead, a drag moves the picture, and two fingers or Ctrl and the wheel zoom.
function connectTimeline(timeline) {
  const pointers = new Map(), timeAt = share => view.start + share * view.length;
  let dragged = false;
  timeline.onpointerdown = event => {
    pointers.set(event.pointerId, across(timeline, event));
    timeline.setPointerCapture(event.pointerId);
    dragged = pointers.size > 1;
  };
  timeline.onpointermove = event => {
    const before = pointers.get(event.pointerId), now = across(timeline, event);
    if (before === undefined ||
        !(dragged ||= Math.abs(now - before) * timeline.clientWidth > DRAG_PIXELS)) {
      return;
    }
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other === undefined) {
      view.show(view.start - (now - before) * view.length);
    } else if (before !== other && now !== other) {
      view.zoom(Math.abs((now - other) / (before - other)), timeAt(other));
    }
    pointers.set(event.pointerId, now);
  };
  timeline.onpointerup = event => {
    if (pointers.delete(event.pointerId) && !dragged) {
      player.seek(timeAt(across(timeline, event)));
    }
  };
  timeline.onpointercancel = event => pointers.delete(event.pointerId);
  timeline.addEventListener('wheel', event => {
    if (event.ctrlKey) {
      event.preventDefault();
      view.zoom(Math.exp(-WHEEL_ZOOM * event.deltaY), timeAt(across(timeline, event)));
    } else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      event.preventDefault();
      view.show(view.start + event.deltaX / timeline.clientWidth * view.length);
    }
  }, {passive: false});
}

function connectOverview(whole) {
  const jump = event => {
    view.show(across(whole, event) * recording.duration - view.length / 2);
    player.seek(view.start);
  };
  whole.onpointerdown = event => {
    whole.setPointerCapture(event.pointerId);
    jump(event);
  };
  whole.onpointermove = event => whole.hasPointerCapture(event.pointerId) && jump(event);
}

function connectWindow() {
  const layOut = paper => () => {
    document.body.classList.toggle('paper', paper);
    document.querySelectorAll('details').forEach(details => details.open = paper);
    view.redraw();
  };
  addEventListener('beforeprint', layOut(true));
  addEventListener('afterprint', layOut(false));
  addEventListener('hashchange', () => hideAnswers(location.hash === HIDDEN_HASH));
  new ResizeObserver(() => view.redraw()).observe(element('timeline'));
}

element('second-sound').hidden = !recording.beats.length;
element('typical').hidden = !typical;
element('timeline').setAttribute('aria-valuemax', recording.duration.toFixed(1));
connectButtons();
connectKeys();
connectTimeline(element('timeline'));
connectOverview(element('whole'));
connectWindow();
applySettings(); // a reloaded page may have kept its switches
magnify();
hideAnswers(location.hash === HIDDEN_HASH || element('hide').checked);
