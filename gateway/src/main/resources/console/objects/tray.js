// The progress of the uploads, in a corner of every page.
import { button, iconButton } from '../ui/controls.js';
import { h, patch } from '../ui/dom.js';
import { bytes, count } from '../ui/format.js';
import { dismiss, jobs, onChange, submit } from './queue.js';

const ROWS_MAX = 6;
const DRAW_MILLIS = 100;

export const uploadTray = h('section.tray', { 'aria-label': 'Uploads' });

let due = null;
onChange(() => (due ??= setTimeout(draw, DRAW_MILLIS)));

function draw() {
  due = null;
  const all = [...jobs];
  const { waiting = [], sending = [], done = [], exists = [], failed = [] } = Object.groupBy(all, (job) => job.state);
  const busy = waiting.length + sending.length > 0;
  const sum = (size) => [...waiting, ...sending, ...done].reduce((total, job) => total + size(job), 0);
  const [sent, total] = [sum((job) => job.sent), sum((job) => job.file.size)];
  const title = done.length === all.length ? `Uploaded ${count(done.length, 'file')}` : `${done.length} of ${count(all.length, 'file')} uploaded`;
  patch(uploadTray, all.length > 0 && [
    h('header', h('h2', { role: 'status' }, title), h('small', busy ? `${bytes(sent)} of ${bytes(total)}` : bytes(total)),
      iconButton('close', busy ? 'Cancel all uploads' : 'Close the uploads', () => dismiss(jobs))),
    h('ul', [...sending, ...failed, ...exists].slice(0, ROWS_MAX).map(row)),
    h('footer',
      failed.length > 1 && button(`Retry all ${failed.length}`, () => failed.forEach(submit)),
      exists.length > 1 && button(`Replace all ${exists.length}`, () => exists.forEach(replace), { kind: 'risky' })),
  ]);
}

const replace = (job) => submit(Object.assign(job, { replace: true }));

function row(job) {
  const { key, file, state, sent, problem } = job;
  return h('li',
    h('div', h('span', { title: key }, file.name),
      state === 'sending' ? h('progress', { value: sent, max: file.size || 1, 'aria-label': file.name })
        : h('small', { class: state === 'failed' && 'bad' }, state === 'failed' ? problem : 'An object has this name already.')),
    h('span', state === 'exists' && button('Replace', () => replace(job), { kind: 'risky' }), state === 'failed' && button('Retry', () => submit(job))),
    iconButton('close', `${state === 'sending' ? 'Cancel' : 'Skip'} ${file.name}`, () => dismiss([job])));
}
