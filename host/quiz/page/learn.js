// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Learn: a finding beside a normal heart, or beside any other finding of its topic.

import {element} from '../../page/script/canvas.js';
import {comparison} from './comparison.js';
import {action, actions, begin, nextAction} from './question.js';
import {stethoscope} from './stethoscope.js';
import {twinOf, usualContrast} from './syllabus.js';

function fillPicker(id, findings, chosen, onChange) {
  const select = element(id);
  select.replaceChildren(...findings.map(finding => (
    new Option(finding.title, '', false, finding === chosen))));
  select.onchange = () => onChange(findings[select.selectedIndex]);
}

// `onDrill` is called when the student wants to go on to the drill.
export function learn(topic, onDrill, {finding = topic.findings[1], index = 0, beside} = {}) {
  const {playing} = stethoscope.player, patient = finding.practice[index];
  const other = beside && beside !== finding ? beside : usualContrast(topic, finding);
  const again = changes => learn(topic, onDrill, {finding, index, beside, ...changes});
  fillPicker('finding', topic.answers, finding, chosen => again({finding: chosen, index: 0}));
  fillPicker('beside', topic.findings.filter(each => each !== finding), other,
             chosen => again({beside: chosen}));

  const count = finding.practice.length, twin = twinOf(patient, other);
  begin(`${finding.title}: patient ${index + 1} of ${count}`, topic.advice);
  const loud = topic.simulated ? Math.max(patient.loud, twin.loud) : undefined;
  stethoscope.present({patient, loud}, {play: playing, site: patient.best});
  comparison.show(patient, twin);
  const next = nextAction('Next patient', () => {
    again({index: (index + 1) % count});
    element('next').focus({preventScroll: true});
  });
  Object.assign(next, {className: '', hidden: count < 2});
  element('comparison').append(actions(next, action('Drill this topic', onDrill)));
}
