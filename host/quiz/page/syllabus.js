// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What the command wrote into the page. Times are seconds.
//
// A topic has a `name`, a `title`, a `question` and `findings`, and may have `advice`. The first
// finding is a normal heart. In a `simulated` topic, the cases at one index are one body.
//
// A finding has a `title` and `cases`, and may have an `explanation`. It is an answer if `asked`.
//
// A case, here called a patient, is for `practice`, for the `test`, or both. It has `clips`, one or
// one for each site, the index of the `best`, and the sample that is played as `loud`. It may have
// a `note`, an `explanation` of its own, and its `row` in the teacher's table.
//
// A clip is a loop of `samples`, with the `starts` of its beats, its `events` as [name, start, end]
// and the beats that are `shown`. It may have the samples of the finding `alone`, and the time at
// which the lungs are `full`. It then lasts one breath, and shows a beat breathed out and one in.

import {element} from '../../page/script/canvas.js';
import {Recording, decodeSamples} from '../../page/script/recording.js';

export const quiz = JSON.parse(element('data').textContent);
export const SITES = ['aortic', 'pulmonary', 'tricuspid', 'mitral'];

for (const topic of quiz.topics) {
  topic.answers = topic.findings.filter(({asked}) => asked);
  for (const finding of topic.findings) {
    finding.cases.forEach((patient, index) => Object.assign(patient, {topic, finding, index}));
    finding.practice = finding.cases.filter(({practice}) => practice);
  }
}

export const testPatients = quiz.topics.flatMap(({answers}) => answers.flatMap(({cases}) => cases))
  .filter(({test}) => test);

// How a patient is named in the results.
export const patientNumber = patient => patient.row ?? patient.index + 1;

// The patient of another finding that is most like this one.
export const twinOf = (patient, finding) =>
  finding.practice[patient.index % finding.practice.length];

// What a finding is compared with, unless the student chooses.
export const usualContrast = ({findings}, finding) => findings[finding === findings[0] ? 1 : 0];

export function recordingOf(patient, site, {alone = false, loud = patient.loud} = {}) {
  const clip = patient.clips[site] ?? patient.clips[0];
  const samples = decodeSamples(alone ? clip.alone : clip.samples);
  const beats = clip.starts.map((start, i) => (
    {s1_start: start, end: clip.starts[i + 1] ?? samples.length / quiz.rate}));
  const recording = new Recording({rate: quiz.rate, circular: true, lead: 0, loud, beats}, samples);
  const events = clip.events.map(([name, start, end]) => ({name, start, end}));
  return Object.assign(recording, {patient, clip, events});
}

// From 0, breathed out, to 1; NaN if the clip does not say.
export function inspirationAt({clip, duration}, time) {
  return 0.5 + 0.5 * Math.cos(2 * Math.PI * (time - clip.full) / duration);
}
