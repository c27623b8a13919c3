// One folder of a bucket, a page at a time. Nothing here counts or holds more than a page.
import { listPage } from '../api/objects.js';
import { bucketHead, rightsIn } from '../buckets/frame.js';
import { objectsHref } from '../shell/routes.js';
import { button, choice, empty, iconButton, notice } from '../ui/controls.js';
import { fill, h } from '../ui/dom.js';
import { searchBox } from '../ui/filtered.js';
import { count } from '../ui/format.js';
import { acceptDrops, uploadButtons } from './intake.js';
import { onUploaded } from './queue.js';
import { entryTable } from './rows.js';

const PAGE_SIZE = 100;
const TYPING_MILLIS = 150;

export async function objectsPage({ name: bucket, query, self, signal }) {
  const may = await rightsIn(bucket);
  const place = { folder: query.get('folder') ?? '', search: query.get('search') ?? '', versions: query.has('versions') };
  const [crumbs, list, pager] = [h('nav.crumbs', { 'aria-label': 'Folder' }), h('div.listing'), h('div.pager')];
  // Where each page up to the present one starts.
  let starts = [{}];
  let request = new AbortController();
  let typing;

  async function load() {
    request.abort();
    request = new AbortController();
    const own = AbortSignal.any([signal, request.signal]);
    const { folder, search, versions } = place;
    const hadFocus = list.contains(document.activeElement) || pager.contains(document.activeElement);
    fill(crumbs, trail(bucket, place));
    if (!may('ListBucket') && !versions) {
      return fill(list, empty('key', 'This key may not list the bucket', may('PutObject') && h('p', 'It may upload: drop files on this page, or choose Upload.')));
    }
    try {
      const page = await listPage({ bucket, prefix: folder + search, versions, after: starts.at(-1), size: PAGE_SIZE, signal: own });
      // An empty object with the folder's own name only makes the folder exist.
      const entries = page.entries.filter((entry) => versions || entry.key !== folder || entry.size > 0);
      if (entries.length === 0 && starts.length > 1) return turn(starts.slice(0, -1));
      fill(list, entries.length > 0 ? entryTable(entries, { ...place, self, may, reload: load }) : nothing(place, may));
      fill(pager, entries.length > 0 && paging(entries.length, page.next));
    } catch (failure) {
      if (own.aborted) return;
      fill(list, notice('bad', failure.message));
      fill(pager);
    }
    if (hadFocus) list.querySelector('.name > *')?.focus();
  }

  function turn(next) {
    starts = next;
    return load();
  }

  function change(changes) {
    if (signal.aborted) return;
    history.replaceState(null, '', objectsHref(bucket, Object.assign(place, changes)));
    turn([{}]);
  }

  function paging(shown, next) {
    const first = starts.length === 1;
    if (first && !next) return count(shown, 'item');
    return [
      `Page ${starts.length}`,
      button('Previous', () => turn(starts.slice(0, -1)), { symbol: 'previous', disabled: first }),
      button('Next', () => turn([...starts, next]), { symbol: 'next', disabled: !next }),
    ];
  }

  function oninput({ target }) {
    clearTimeout(typing);
    typing = setTimeout(() => change({ search: target.value }), TYPING_MILLIS);
  }

  const target = { bucket, folder: place.folder };
  const content = h('section.card.flush',
    h('div.toolbar', crumbs,
      iconButton('refresh', 'Refresh', load),
      may('ListBucket') && searchBox('Search by prefix', { value: place.search, oninput }),
      may('ListBucketVersions') && choice('Versions', null, { name: 'versions', checked: place.versions, onchange: (event) => change({ versions: event.target.checked }) })),
    list, pager);
  if (may('PutObject')) acceptDrops(content, target, signal);
  onUploaded(bucket, load, signal);
  await load();
  return [bucketHead(bucket, 'Objects', may('PutObject') && uploadButtons(target)), content];
}

function trail(bucket, { folder, versions }) {
  const names = folder.match(/[^/]*\/|[^/]+/g) ?? [];
  return [bucket, ...names].map((name, depth) =>
    h('a', { href: objectsHref(bucket, { folder: names.slice(0, depth).join(''), versions }), 'aria-current': depth === names.length && 'location' },
      name.replace(/(.)\/$/s, '$1')));
}

function nothing({ search }, may) {
  if (search) return empty('search', 'No key here starts with that', h('p', 'The search is by the start of the name, and tells upper from lower case.'));
  return empty('upload', 'Nothing here yet', may('PutObject') && h('p', 'Drop files or folders on this page, or choose Upload.'));
}
