// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What the ways of using the quiz share: the parts of the page, and asking about one patient.

import {element} from '../../page/script/canvas.js';
import {make, pressButton} from '../../page/script/events.js';
import {comparison} from './comparison.js';
import {pick} from './schedule.js';
import {stethoscope} from './stethoscope.js';

const MOST_CHOICES = 14, FEW_CHOICES = 6, NUMBERED = 9;

// Empties the page, and gives it a heading.
export function begin(heading, advice = '') {
  stethoscope.present(null);
  comparison.clear();
  ['choices', 'verdict', 'stage'].forEach(id => element(id).replaceChildren());
  element('verdict').className = '';
  element('heading').textContent = heading;
  element('advice').textContent = advice;
}

export const action = (text, onclick, properties = {}) =>
  make('button', {onclick, ...properties}, text);

// The button that the key N presses.
export const nextAction = (text, onclick) => action(text, onclick, {id: 'next', className: 'main'});

export const actions = (...buttons) => make('div', {className: 'actions'}, ...buttons);

// For when the button that had the focus is gone.
export const focusHeading = () => element('heading').focus();

// Of a teacher's very many answers, only some are offered. They keep the order of the table.
function choicesFor({topic: {answers}, finding}) {
  const offered = new Set(answers.length > MOST_CHOICES ? [finding] : answers);
  while (offered.size < Math.min(FEW_CHOICES, answers.length)) {
    offered.add(pick(answers));
  }
  return answers.filter(answer => offered.has(answer));
}

export function ask(patient, play, onChoose) {
  stethoscope.present({patient}, {play});
  const buttons = choicesFor(patient).map((finding, i) => {
    const button = pressButton(make('span', {}, finding.title), event => {
      // The second click of a double click on "Next" must not answer the case that then appears.
      if (event.detail < 2) {
        buttons.forEach(other => other.setAttribute('aria-pressed', other === button));
        onChoose(finding);
      }
    });
    if (i < NUMBERED) {
      button.prepend(make('kbd', {ariaHidden: 'true'}, String(i + 1)));
      button.setAttribute('aria-keyshortcuts', i + 1);
    }
    return button;
  });
  element('choices').replaceChildren(...buttons);
}

export function showVerdict(patient, given) {
  const {finding} = patient, right = given === finding;
  element('verdict').className = right ? 'right' : 'wrong';
  element('verdict').replaceChildren(
    make('strong', {}, `${right ? 'Right' : 'No. The answer is'}: ${finding.title}. `),
    patient.explanation || finding.explanation || '',
    ...right ? [] : [make('br'), `You chose: ${given.title}.`]);
}
