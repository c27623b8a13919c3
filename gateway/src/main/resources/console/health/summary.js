// The three answers that an operator wants first: is it well, what may still fail, and how much fits.
import { notice } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { bytes, capitalized, count } from '../ui/format.js';
import { icon } from '../ui/icons.js';

const PROBLEMS_SHOWN_MAX = 8;
const HEALTH = {
  healthy: ['good', 'check', 'Every object has its full redundancy.'],
  degraded: ['warn', 'alert', 'It serves, but needs time or attention.'],
  unavailable: ['bad', 'alert', 'The store cannot serve.'],
};

export function summary({ status, layout }) {
  const [tone, symbol, meaning] = HEALTH[status.health];
  const more = status.problems.length - PROBLEMS_SHOWN_MAX;
  return [
    h('div.figures.vitals',
      figure('Health', h('span.health', { class: tone, role: 'status' }, icon(symbol), capitalized(status.health)), meaning),
      survival(status),
      layout && status.health !== 'unavailable' ? capacity(layout) : figure('Room for objects', '–')),
    status.problems.length > 0 && notice(tone === 'good' ? 'warn' : tone,
      h('ul', status.problems.slice(0, PROBLEMS_SHOWN_MAX).map((problem) => h('li', capitalized(problem))),
        more > 0 && h('li', `And ${more} more`))),
  ];
}

const figure = (title, value, ...notes) =>
  h('section.card.figure', h('h2', title), h('p.value', value), notes.map((note) => (note instanceof Node ? note : h('small', note))));

function survival({ health, failuresSurvivable: disks, nodeFailuresSurvivable: nodes, survivesZone, sharesDevice, erasure, encrypted }) {
  const danger = health === 'unavailable' ? 'Bring back what is out' : 'A failure could stop the store';
  const caveat = disks === 0 ? danger : sharesDevice ? 'But not of a shared device' : 'Whichever they are';
  const larger = survivesZone ? ' or a zone' : nodes > 0 ? ` or ${count(nodes, 'node')}` : '';
  return figure('Survives the loss of',
    h('span', { class: disks === 0 && 'bad' }, disks === 0 ? 'No disk' : count(disks, 'disk') + larger),
    `${caveat} · ${erasure.join(' and ')}${encrypted ? ' · encrypted' : ''}`);
}

function capacity({ usedBytes, freeBytes, roomBytes }) {
  const total = usedBytes + freeBytes;
  return figure('Room for objects', bytes(roomBytes),
    h('progress', { value: usedBytes, max: total || 1, class: freeBytes < total / 10 && 'bad', 'aria-label': 'Space used' }),
    `${bytes(usedBytes)} of ${bytes(total)} used on the disks`);
}
