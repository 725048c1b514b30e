// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Which case the drill plays next. `answers` are the student's, oldest first.

import {isAbout, isRight} from './progress.js';

const UNHEARD_WEIGHT = 2, MISSED_WEIGHT = 6; // beside 1 for a finding that is known
const COMES_BACK_WITHIN = 3;                 // cases after a miss
const RECENT = 10, MASTERED = 9;             // answers

export const pick = items => items[Math.floor(Math.random() * items.length)];

function pickWeighted(items, weights) {
  let left = Math.random() * weights.reduce((sum, weight) => sum + weight);
  return items.find((_, i) => (left -= weights[i]) < 0) ?? items.at(-1);
}

// A miss makes its finding more likely, and each right answer since then halves the difference.
function standingOf(finding, answers) {
  const {name} = finding.cases[0].topic;
  const isOwn = ({topic, truth}) => topic === name && truth === finding.title;
  const own = answers.filter(isOwn), miss = own.findLastIndex(answer => !isRight(answer));
  const since = own.length - 1 - miss;
  return {
    weight: !own.length ? UNHEARD_WEIGHT : 1 + (miss < 0 ? 0 : (MISSED_WEIGHT - 1) / 2 ** since),
    waited: miss >= 0 && since === 0 ? answers.length - answers.findLastIndex(isOwn) : 0,
  };
}

// Simulated patients run from the textbook to the bedside. A right answer goes half a step towards
// the bedside, and a wrong one a step back. The step is the topic's, so it tells nothing of a case.
export function patientsInReach(topic, answers) {
  const most = topic.answers[0].practice.length;
  const step = (reach, answer) => Math.max(2, Math.min(most, reach + (isRight(answer) ? 0.5 : -1)));
  return !topic.simulated ? Infinity
    : Math.floor(answers.filter(answer => answer.topic === topic.name).reduce(step, 2));
}

export function nextPatient(topics, answers) {
  const recent = answers.filter(answer => topics.some(({name}) => name === answer.topic));
  const findings = topics.flatMap(topic => topic.answers);
  const standings = findings.map(finding => standingOf(finding, recent));
  const longest = Math.max(...standings.map(({waited}) => waited));
  const finding = longest >= COMES_BACK_WITHIN
    ? findings[standings.findIndex(({waited}) => waited === longest)]
    : pickWeighted(findings, standings.map(({weight}) => weight));

  const open = finding.practice.slice(0, patientsInReach(finding.cases[0].topic, recent));
  const heardAt = open.map(patient => recent.findLastIndex(answer => isAbout(answer, patient)));
  const latest = Math.max(0, ...heardAt), others = open.filter((_, i) => heardAt[i] !== latest);
  return pick(others.length ? others : open);
}

// The last few answers in a topic: how many, how many were right, and whether that is enough.
export function formIn(topic, answers) {
  const recent = answers.filter(answer => answer.topic === topic.name).slice(-RECENT);
  const right = recent.filter(isRight).length;
  return {count: recent.length, right, mastered: recent.length === RECENT && right >= MASTERED};
}
