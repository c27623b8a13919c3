// All about one object or version, in a drawer.
import { headObject } from '../api/objects.js';
import { button, facts, loaded } from '../ui/controls.js';
import { openDialog } from '../ui/dialog.js';
import { h } from '../ui/dom.js';
import { bytes, date, number } from '../ui/format.js';
import { tagEditor } from '../ui/tags.js';
import { downloadLink, remove, restore, share } from './actions.js';
import { whereabouts } from './parts.js';
import { preview } from './preview.js';

const METADATA = 'x-amz-meta-';

const section = (title, content) => h('section.stack', { 'aria-label': title }, h('h3', title), content);

export async function showDetails(entry, { self, may, versions, reload }) {
  const onVersion = versions ? 'Version' : '';
  const changed = await openDialog(entry.key.split('/').at(-1) || entry.key, (close) => {
    const closing = (action) => async () => (await action()) && close(true);
    return [
      h('div.actions',
        downloadLink(entry, { class: 'primary' }, 'Download'),
        button('Share', () => share(entry), { symbol: 'link' }),
        !entry.latest && may('PutObject') && button('Restore', closing(() => restore(entry)), { symbol: 'restore' }),
        may(`DeleteObject${onVersion}`) && button('Delete', closing(() => remove([entry], versions)), { kind: 'risky', symbol: 'trash' })),
      loaded(async () => {
        const headers = await headObject(entry);
        return [await preview(entry, headers), describe(entry, headers)];
      }),
      may(`GetObject${onVersion}Tagging`) && section('Tags', tagEditor(entry, may(`PutObject${onVersion}Tagging`))),
      self.root && entry.size > 0 && section('Where its parts lie', whereabouts(entry)),
    ];
  }, 'drawer');
  if (changed) await reload();
}

function describe({ key, modified }, headers) {
  const size = Number(headers.get('content-length'));
  const hash = headers.get('x-octavo-blake3');
  const until = headers.get('x-amz-object-lock-retain-until-date');
  const expiry = headers.get('x-amz-expiration')?.match(/expiry-date="([^"]+)"/)?.[1];
  return facts([
    ['Key', h('code', key)],
    ['Size', size < 1024 ? bytes(size) : `${bytes(size)} (${number(size)} bytes)`],
    ['Type', headers.get('content-type')],
    ['Modified', date(headers.get('last-modified') ?? modified)],
    ['ETag', h('code', headers.get('etag')?.replaceAll('"', ''))],
    ['BLAKE3', hash === 'pending' ? 'Being computed' : hash && h('code', hash)],
    ['Version', headers.has('x-amz-version-id') && h('code', headers.get('x-amz-version-id'))],
    ['Encryption', headers.get('x-amz-server-side-encryption')],
    ['Locked until', until && `${date(until)} (${headers.get('x-amz-object-lock-mode').toLowerCase()})`],
    ['Legal hold', headers.get('x-amz-object-lock-legal-hold') === 'ON' && 'On'],
    ['Expires', expiry && date(expiry)],
    ...[...headers].filter(([name]) => name.startsWith(METADATA)).map(([name, value]) => [name.slice(METADATA.length), decodeWords(value)]),
  ]);
}

/** S3 sends metadata that is not ASCII as the encoded words of RFC 2047. */
function decodeWords(value) {
  return value.replace(/=\?UTF-8\?B\?((?:[a-z0-9+/]{4})*(?:[a-z0-9+/]{2}==|[a-z0-9+/]{3}=)?)\?=(?: (?==\?))?/gi, (_, base64) =>
    new TextDecoder().decode(Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))));
}
