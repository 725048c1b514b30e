// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Starts the page, and connects its modes, topics and keys. A link that ends in #drill/splits
// opens that mode and topic.

import {element} from '../../page/script/canvas.js';
import {comparison} from './comparison.js';
import {drill} from './drill.js';
import {learn} from './learn.js';
import {focusHeading} from './question.js';
import {results} from './results.js';
import {radios} from './stethoscope.js';
import {quiz} from './syllabus.js';
import {test} from './test.js';

const MIXED = {name: 'all', title: 'All topics, mixed'};
const place = {mode: 'learn', topic: quiz.topics[0]};

const goOn = (...where) => {
  go(...where);
  focusHeading();
};

const MODES = {
  learn: (topic, findings) => learn(topic, () => goOn('drill'), findings),
  drill: topic => drill(topic === MIXED ? quiz.topics : [topic], next => goOn('drill', next)),
  test,
  results: () => results((topic, findings) => goOn('learn', topic, findings)),
};

function go(mode, wanted = place.topic, findings = {}) {
  const topics = mode === 'drill' ? [...quiz.topics, MIXED] : quiz.topics;
  const topic = topics.includes(wanted) ? wanted : topics[0];
  const byTopic = ['learn', 'drill'].includes(mode);
  Object.assign(place, {mode, topic});
  radios('mode').find(({value}) => value === mode).checked = true;
  element('topic').replaceChildren(...topics.map((each, i) => (
    new Option(each === MIXED ? each.title : `${i + 1}. ${each.title}`, each.name,
               false, each === topic))));
  element('topic').onchange = () => go(mode, topics[element('topic').selectedIndex]);
  element('topic-picker').hidden = !byTopic || quiz.topics.length < 2;
  document.querySelectorAll('.learning').forEach(picker => picker.hidden = mode !== 'learn');
  MODES[mode](topic, findings);
  try {
    const path = byTopic && topic.name ? `/${encodeURIComponent(topic.name)}` : '';
    history.replaceState(null, '', `#${mode}${path}`);
  } catch {
    // A course's site may show the page in a frame that has no address of its own.
  }
}

function followLink() {
  const [mode, name] = location.hash.slice(1).split('/');
  go(Object.keys(MODES).includes(mode) ? mode : 'learn',
     [...quiz.topics, MIXED].find(topic => encodeURIComponent(topic.name) === name));
}

function connectKeys() {
  const press = control => control?.offsetParent && control.click();
  const keys = {
    p: () => press(element('play')), n: () => press(element('next')),
    s: () => comparison.swap(), f: () => comparison.isolate(),
    ...Object.fromEntries([...'autm'].map((key, site) => [key, () => press(radios('site')[site])])),
    ...Object.fromEntries([...'123456789'].map((key, i) =>
      [key, () => press(element('choices').children[i])])),
  };
  document.addEventListener('keydown', event => {
    const act = keys[event.key?.toLowerCase()];
    const modified = event.ctrlKey || event.altKey || event.metaKey;
    if (act && !modified && !event.repeat && !event.target.matches('[type=text]')) {
      event.preventDefault();
      act();
    }
  });
}

radios('mode').forEach(input => input.onchange = () => go(input.value));
addEventListener('hashchange', followLink);
connectKeys();
followLink();
