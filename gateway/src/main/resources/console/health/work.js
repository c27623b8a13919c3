// Healing and the other background work, with its estimate.
import { call } from '../api/admin.js';
import { button, card, notice, table } from '../ui/controls.js';
import { openDialog } from '../ui/dialog.js';
import { h } from '../ui/dom.js';
import { bytes, count, duration, number } from '../ui/format.js';

export function work({ status }) {
  return [
    status.lostBlobs > 0 && notice('bad', h('p', 'Some data cannot be read. Bring back any disk that is out.'), button('Show the objects', showLosses)),
    status.work.length > 0 && card('Background work', null, h('ul.work', status.work.map(row))),
  ];
}

function row({ name, unit, done, total, secondsLeft, problem }) {
  const amount = unit === 'bytes' ? bytes : number;
  const facts = [
    total > 0 && `${amount(done)} of ${amount(total)}`,
    secondsLeft !== null && `about ${duration(secondsLeft)} left`,
    problem && `held up: ${problem}`,
  ];
  return h('li',
    h('b', name),
    h('progress', { value: total > 0 && done, max: total || 1, class: problem && 'warn', 'aria-label': name }),
    h('span.quiet', facts.filter(Boolean).join(' · ')));
}

async function showLosses() {
  const { objects, truncated } = await call('scrub/losses');
  await openDialog('Objects that cannot be read whole', () => [
    h('p', `${truncated ? 'The first ' : ''}${count(objects.length, 'object')}. The store is degraded until they are overwritten or deleted, or their parts return with a disk.`),
    table(['Bucket', 'Key', 'Version'], objects.map(({ bucket, key, version, latest }) =>
      h('tr', h('td', bucket), h('td.name', key), h('td', latest ? 'latest' : version ?? 'an unfinished upload')))),
  ], 'drawer');
}
