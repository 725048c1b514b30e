// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Drill: hear a case, answer, and see and hear at once what it was.

import {element} from '../../page/script/canvas.js';
import {make} from '../../page/script/events.js';
import {comparison} from './comparison.js';
import {progress} from './progress.js';
import {action, actions, ask, begin, focusHeading, nextAction, showVerdict} from './question.js';
import {formIn, nextPatient} from './schedule.js';
import {stethoscope} from './stethoscope.js';
import {quiz, twinOf, usualContrast} from './syllabus.js';

// The patient beside what it was taken for, or beside a normal heart if the answer was right.
export function explain(patient, given) {
  const {topic, finding, best} = patient;
  showVerdict(patient, given);
  if (stethoscope.site !== best) {
    stethoscope.moveTo(best, false);
  }
  const other = given === finding ? usualContrast(topic, finding) : given;
  comparison.show(patient, twinOf(patient, other));
}

// `onTopic` is called with the following topic, when the student has mastered this one and goes on.
export function drill(topics, onTopic, play = false) {
  const patient = nextPatient(topics, progress.marked), {topic} = patient;
  begin(topic.question, topic.advice);
  ask(patient, play, given => {
    progress.add(patient, given);
    element('choices').replaceChildren();
    const {count, right, mastered} = formIn(topic, progress.marked);
    const following = quiz.topics[quiz.topics.indexOf(topic) + 1];
    const onward = topics.length === 1 && mastered && following
      ? [action(`Go on to: ${following.title}`, () => onTopic(following))] : [];
    const next = nextAction('Next case', event => {
      if (event.detail < 2) { // or a double click on the answer would skip its verdict
        drill(topics, onTopic, true);
        focusHeading();
      }
    });
    element('stage').append(
      actions(next, ...onward),
      make('p', {className: 'note'}, `${topic.title}: ${right} right of your last ${count}.`));
    explain(patient, given);
    document.querySelector('.beat').scrollIntoView({block: 'nearest'});
    next.focus();
  });
}
