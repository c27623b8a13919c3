// Healing and the other background work, with its estimate.
import { call } from '../api/admin.js';
import { button, card, notice, table } from '../ui/controls.js';
import { openDialog } from '../ui/dialog.js';
import { h } from '../ui/dom.js';
import { bytes, count, duration, number } from '../ui/format.js';

export function work({ status }) {
  return [
    status.lostBlobs > 0 && notice('bad', h('p', 'Some data cannot be read. Bring back any disk that is out.'), button('Show the objects', showLosses)),
    status.work.length > 0 && card('Background work', null, h('ul.work', byKind(status.work).map(row))),
  ];
}

/** Each node reports its own share, as "Healing on node 2". The work ends with the slowest. */
function byKind(shares) {
  return [...Map.groupBy(shares, ({ name }) => name.replace(/ on node \d+$/, ''))].map(([name, alike]) => {
    const sum = (field) => alike.reduce((total, share) => total + share[field], 0);
    const estimates = alike.map((share) => share.secondsLeft);
    const stuck = alike.find((share) => share.problem);
    return {
      name,
      unit: alike[0].unit,
      done: sum('done'),
      total: sum('total'),
      secondsLeft: estimates.includes(null) ? null : Math.max(...estimates),
      problem: stuck && `held up${stuck.name.slice(name.length)}: ${stuck.problem}`,
    };
  });
}

function row({ name, unit, done, total, secondsLeft, problem }) {
  const amount = unit === 'bytes' ? bytes : number;
  const facts = [
    total > 0 && `${amount(done)} of ${amount(total)}`,
    secondsLeft !== null ? `about ${duration(secondsLeft)} left` : !problem && 'estimating…',
    problem,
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
