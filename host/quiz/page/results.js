// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Results: the marks by topic, what is confused with what, and the table for the teacher.

import {element} from '../../page/script/canvas.js';
import {make} from '../../page/script/events.js';
import {findingOf, isRight, progress, topicOf} from './progress.js';
import {action, actions, begin, focusHeading} from './question.js';
import {formIn} from './schedule.js';
import {quiz} from './syllabus.js';

const MOST_CONFUSIONS = 10;
const COLUMNS = ['student', 'quiz', 'mode', 'attempt', 'time', 'topic', 'case', 'answer',
                 'given', 'right'];

export function share(answers) {
  const right = answers.filter(isRight).length, count = answers.length;
  return count ? `${right} of ${count} (${Math.round(100 * right / count)}%)` : '–';
}

// A cell is its text, or an element.
export function makeTable(headings, rows) {
  const cell = content => content instanceof Node ? content : make('td', {}, content);
  return make('table', {},
              make('thead', {}, make('tr', {},
                ...headings.map(text => make('th', {scope: 'col'}, text)))),
              make('tbody', {}, ...rows.map(row => make('tr', {}, ...row.map(cell)))));
}

// As host/files/csv.c writes text: a spreadsheet must not take it for a formula.
function csvCell(value) {
  const text = String(value).replace(/^(?= *[=+\-@\t\r])/, "'");
  return /[,;"\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function resultsCsv() {
  const rows = progress.marked.map(answer => [
    progress.state.student, quiz.title, answer.attempt ? 'test' : 'drill', answer.attempt || '',
    new Date(answer.time).toJSON()?.replace(/\.\d+/, '') ?? '', topicOf(answer).title,
    answer.patient, answer.truth, answer.given, Number(isRight(answer))]);
  // Without the byte-order mark, Excel misreads accents.
  return `\ufeff${[COLUMNS, ...rows].map(row => `${row.map(csvCell).join(',')}\r\n`).join('')}`;
}

function saveResults() {
  const name = `${quiz.title} ${progress.state.student}`.match(/[\p{L}\p{N}]+/gu) ?? [];
  const href = URL.createObjectURL(new Blob([resultsCsv()], {type: 'text/csv'}));
  make('a', {href, download: `${[...name, 'results'].join('-')}.csv`}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

export function saveControls() {
  const input = make('input', {type: 'text', id: 'student', value: progress.state.student,
                               autocomplete: 'name'});
  input.oninput = () => progress.change(state => state.student = input.value);
  return actions(make('label', {className: 'picker'}, 'Name', input),
                 action('Save the results as CSV', saveResults, {id: 'save', className: 'main'}));
}

// The wrong answers of each kind, the commonest first.
function confusions(answers) {
  const kinds = new Map();
  for (const answer of answers.filter(each => !isRight(each))) {
    const key = JSON.stringify([answer.topic, answer.truth, answer.given]);
    kinds.set(key, [...kinds.get(key) ?? [], answer]);
  }
  return [...kinds.values()].sort((a, b) => b.length - a.length);
}

function confusionItem(mistakes, answers, onCompare) {
  const [{topic, truth, given}] = mistakes, [first] = mistakes;
  const heard = answers.filter(answer => answer.topic === topic && answer.truth === truth).length;
  const words = make('span', {}, 'You took ', make('strong', {}, truth), ' for ',
                     make('strong', {}, given),
                     ` in ${mistakes.length} of ${heard} case${heard === 1 ? '' : 's'}.`);
  const compare = () => (
    onCompare(topicOf(first), {finding: findingOf(first, 'truth'),
                               beside: findingOf(first, 'given')}));
  return make('li', {}, words,
              action('Compare', compare, {ariaLabel: `Compare ${truth} with ${given}`}));
}

function topicRow(topic, answers) {
  const own = answers.filter(answer => answer.topic === topic.name);
  const {count, right} = formIn(topic, own);
  return [topic.title, share(own), count ? `${right} of ${count}` : '–'];
}

// `onCompare` is called with a topic, and the two findings that the student wants to hear.
export function results(onCompare) {
  progress.read();
  const answers = progress.marked, mixed = confusions(answers), stage = element('stage');
  begin('Your results', progress.kept ? 'They are kept in this browser, and are sent nowhere.'
    : 'This browser does not let the page keep them. Save them before you close it.');
  if (!answers.length) {
    stage.append(make('p', {}, 'Nothing yet. Answer some cases in Drill, or take the Test.'));
    return;
  }
  const forget = () => {
    if (confirm('Forget every answer and mark in this quiz?')) {
      progress.forget();
      results(onCompare);
      focusHeading();
    }
  };
  stage.append(
    makeTable(['Topic', 'Right', 'Lately'], quiz.topics.map(topic => topicRow(topic, answers))),
    ...progress.state.finished.map(number => (
      make('p', {}, `Test, attempt ${number}: ${share(progress.attempt(number))}.`))),
    make('h3', {}, 'What you confuse'),
    mixed.length ? make('ul', {className: 'confusions'},
                        ...mixed.slice(0, MOST_CONFUSIONS)
                          .map(mistakes => confusionItem(mistakes, answers, onCompare)))
                 : make('p', {}, 'Nothing so far.'),
    make('h3', {}, 'For your teacher'), saveControls(),
    actions(action('Forget my results', forget, {id: 'forget'})));
}
