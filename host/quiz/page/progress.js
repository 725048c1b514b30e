// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What the student has answered, kept in the browser. All else is worked out from that list.
//
// An answer has its `time`, the `topic`'s name, the `patient`'s number, the titles of the `truth`
// and of what was `given`, and the number of the `attempt` at the test, which is 0 in the drill.

import {patientNumber, quiz, testPatients} from './syllabus.js';

// A quiz that is made again with more recordings of the same answers keeps its progress.
function storageKey() {
  const outline = JSON.stringify([quiz.title, quiz.seed, quiz.topics.map(({name, answers}) => (
    [name, answers.map(({title}) => title).sort()]))]);
  let hash = 0x811c9dc5;
  for (let i = 0; i < outline.length; ++i) {
    hash = Math.imul(hash ^ outline.charCodeAt(i), 0x01000193) >>> 0;
  }
  return `auscult-quiz-${hash.toString(16)}`;
}

export const isRight = ({truth, given}) => truth === given;

export const topicOf = answer => quiz.topics.find(({name}) => name === answer.topic);

export const findingOf = (answer, which) => (
  topicOf(answer)?.answers.find(({title}) => title === answer[which]));

export const isAbout = (answer, patient) => answer.topic === patient.topic.name &&
  answer.truth === patient.finding.title && answer.patient === patientNumber(patient);

class Progress {
  constructor() {
    this.key = storageKey();
    this.state = {answers: [], student: '', speakers: false, attempt: 0, finished: []};
    this.kept = true; // whether the browser lets the page store anything
    this.change(() => {});
  }

  // Another tab may have stored answers since, so every change starts from what is stored.
  read() {
    let stored = null;
    try {
      stored = this.kept && JSON.parse(localStorage.getItem(this.key));
    } catch {
      return; // it is refused or is damaged, and change() finds out which
    }
    for (const [name, value] of Object.entries(this.state)) {
      if (stored?.[name]?.constructor === value.constructor) {
        this.state[name] = stored[name];
      }
    }
    this.state.answers = this.state.answers.filter(answer => (
      answer && findingOf(answer, 'truth') && findingOf(answer, 'given')));
  }

  change(edit) {
    this.read();
    edit(this.state);
    try {
      localStorage.setItem(this.key, JSON.stringify(this.state));
      this.kept = true;
    } catch {
      this.kept = false;
    }
  }

  add(patient, given, attempt = 0) {
    this.change(({answers}) => answers.push({
      time: Date.now(), topic: patient.topic.name, patient: patientNumber(patient),
      truth: patient.finding.title, given: given.title, attempt,
    }));
  }

  // The answers whose marks the student may see: none of a test that is under way.
  get marked() {
    const {answers, finished} = this.state;
    return answers.filter(({attempt}) => !attempt || finished.includes(attempt));
  }

  attempt(number = this.state.attempt) {
    return this.state.answers.filter(({attempt}) => attempt === number);
  }

  // The patients that the present attempt has yet to ask.
  get untested() {
    const done = this.attempt();
    return this.state.finished.includes(this.state.attempt) ? []
      : testPatients.filter(patient => !done.some(answer => isAbout(answer, patient)));
  }

  forget() {
    this.change(state =>
      Object.assign(state, {answers: [], student: '', attempt: 0, finished: []}));
  }
}

export const progress = new Progress();
