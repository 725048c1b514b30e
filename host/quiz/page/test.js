// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Test: the same cases for every student, with the marks at the end. It survives a reload.

import {element} from '../../page/script/canvas.js';
import {make} from '../../page/script/events.js';
import {explain} from './drill.js';
import {findingOf, isAbout, isRight, progress} from './progress.js';
import {action, actions, ask, begin, focusHeading, nextAction} from './question.js';
import {makeTable, saveControls, share} from './results.js';
import {pick} from './schedule.js';
import {stethoscope} from './stethoscope.js';
import {testPatients} from './syllabus.js';

// Goes on by a button, which is then gone.
const leadsTo = show => () => {
  show();
  focusHeading();
};

function start() {
  progress.change(state => ++state.attempt);
  askNext(true);
}

// The topics keep their order, and the cases within one do not.
function askNext(play) {
  const left = progress.untested, {attempt} = progress.state, total = testPatients.length;
  if (!left.length) {
    progress.change(state => state.finished = [...new Set([...state.finished, attempt])]);
    showMarks();
    return;
  }
  const patient = pick(left.filter(({topic}) => topic === left[0].topic));
  let chosen = null;
  const next = nextAction(left.length > 1 ? 'Next case' : 'Finish', leadsTo(() => {
    progress.read();
    if (progress.untested.includes(patient)) { // another tab may have answered it
      progress.add(patient, chosen, progress.state.attempt);
    }
    askNext(true);
  }));
  next.disabled = true;
  begin(`Case ${total - left.length + 1} of ${total}. ${patient.topic.question}`);
  ask(patient, play, given => {
    chosen = given;
    next.disabled = false;
  });
  element('stage').append(actions(next));
}

function review(answer, number, patient) {
  begin(`Case ${number}. ${patient.topic.question}`);
  stethoscope.present({patient}, {play: true, site: patient.best});
  element('stage').append(actions(nextAction('Back to the marks', leadsTo(showMarks))));
  explain(patient, findingOf(answer, 'given'));
}

function markRow(answer, index) {
  const patient = testPatients.find(each => isAbout(answer, each)), right = isRight(answer);
  const button = action('Hear', leadsTo(() => review(answer, index + 1, patient)),
                        {ariaLabel: `Hear case ${index + 1}`, disabled: !patient});
  return [String(index + 1), answer.truth,
          make('td', {className: right ? 'right' : 'wrong'},
               right ? 'Right' : `You chose: ${answer.given}`),
          make('td', {}, button)];
}

function showMarks() {
  const answers = progress.attempt();
  begin(`Your mark: ${share(answers)}`, `Attempt ${progress.state.attempt}.`);
  element('stage').append(
    saveControls(), makeTable(['Case', 'Answer', 'Mark', 'Again'], answers.map(markRow)),
    actions(action('Take the test again', leadsTo(start))));
}

export function test() {
  const total = testPatients.length;
  if (progress.state.attempt) {
    askNext(false);
    return;
  }
  begin(`A test of ${total} case${total === 1 ? '' : 's'}`);
  element('stage').append(
    make('p', {}, 'Listen to each case for as long as you like, choose an answer, and go on. ' +
                  'You cannot go back. The marks come at the end.'),
    actions(nextAction('Start the test', leadsTo(start))));
}
