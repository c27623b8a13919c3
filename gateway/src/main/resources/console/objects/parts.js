// The blobs of an object, and the disks that have their parts.
import { call } from '../api/admin.js';
import { shortPath } from '../health/states.js';
import { button, loaded } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { bytes } from '../ui/format.js';

const PLACES = {
  home: ['good', ''],
  handoff: ['busy', 'handoff'],
  moving: ['busy', 'moving'],
  missing: ['bad', 'missing'],
  unreachable: ['bad', 'disk out'],
};

export function whereabouts({ bucket, key, version }, offset = 0) {
  return loaded(async () => {
    const { stretches, nextOffset } = await call('object/parts', { bucket, key, version, offset });
    const parts = stretches.flatMap(({ blob }) => blob?.parts ?? []);
    const cluster = parts.some((part) => part.node !== 1);
    const nameOf = ({ node, path }) => [
      cluster && h('span', `Node ${node}`),
      h('b', shortPath(path, parts.filter((part) => part.node === node).map((part) => part.path))),
    ];
    const more = h('div', button('Show more', () => more.replaceWith(whereabouts({ bucket, key, version }, nextOffset))));
    return [stretches.map((each) => stretch(each, nameOf)), nextOffset !== null && more];
  });
}

function stretch({ offset, length, blob }, nameOf) {
  const range = offset === 0 ? bytes(length) : `${bytes(length)} from ${bytes(offset)}`;
  if (blob === null) {
    return h('p.quiet', `${range} in the journal, which has the same redundancy as other data. It will be packed into a blob with other small objects.`);
  }
  return h('div.stretch',
    h('small', { title: `Blob ${blob.id}` }, `${range} · group ${blob.group} · ${blob.species}`),
    h('ul', blob.parts.map((part) => {
      const [tone, note] = PLACES[part.place];
      return h('li', { class: `${tone} ${part.kind}`, title: part.path }, nameOf(part), h('small', note || part.kind));
    })));
}
