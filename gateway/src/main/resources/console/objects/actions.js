// Downloading, sharing, restoring and deleting the entries of a listing.
import { call } from '../api/admin.js';
import { getSetting } from '../api/buckets.js';
import { deleteEntries, restoreVersion } from '../api/objects.js';
import { downloadUrl } from '../api/s3.js';
import { text } from '../api/xml.js';
import { copyable, field, notice, select } from '../ui/controls.js';
import { ask, openDialog } from '../ui/dialog.js';
import { fill, h } from '../ui/dom.js';
import { count, date } from '../ui/format.js';
import { icon } from '../ui/icons.js';
import { toast } from '../ui/toast.js';

const NAMES_SHOWN_MAX = 5;
const LIFETIMES = [[3600, '1 hour'], [86400, '1 day'], [604800, '7 days']];

export const downloadLink = (entry, attributes, label) =>
  h('a.button', { href: downloadUrl(entry), download: true, ...attributes }, icon('download'), label);

export function share({ bucket, key, version }) {
  const link = h('div.stack');
  const lifetime = select('seconds', LIFETIMES, 86400, { onchange: sign });

  async function sign() {
    const seconds = lifetime.value;
    fill(link);
    const content = await call('object/share', { bucket, key, version, seconds: Number(seconds) }).then(
      ({ url, expires }) => [
        copyable('Link', url),
        h('p.quiet', `Anyone who has it can download the object until ${date(expires)}. It ends sooner if your key is revoked, or may no longer read the object.`),
      ],
      (failure) => notice('bad', failure.message),
    );
    if (lifetime.value === seconds) fill(link, content);
  }

  sign();
  return openDialog('Share a link', () => [h('p', h('code', key)), field('Good for', lifetime), link]);
}

export const restore = (entry) =>
  ask({
    title: 'Restore this version?',
    content: h('p', `A copy of the version of ${date(entry.modified)} becomes the latest of `, h('code', entry.key), '.'),
    action: 'Restore',
    submit: () => restoreVersion(entry).then(() => toast('The version has been restored')),
  });

/** With `versions`, the entries are versions, and a folder stands for all the versions in it. */
export async function remove(entries, versions) {
  const progress = h('p.quiet', { role: 'status' });
  let deleted = 0;
  const onDeleted = (more) => fill(progress, `${count((deleted += more), versions ? 'version' : 'object')} deleted`);
  const others = entries.length - NAMES_SHOWN_MAX;
  return ask({
    title: `Delete ${count(entries.length, 'item')}?`,
    content: [
      h('ul.names', entries.slice(0, NAMES_SHOWN_MAX).map(({ key, folder }) => h('li', h('code', key), folder && ' and all that is in it')),
        others > 0 && h('li', `and ${others} more`)),
      h('p', await consequence(entries, versions)),
      progress,
    ],
    action: 'Delete',
    danger: true,
    async submit(_, signal) {
      await deleteEntries(entries, { versions, signal, onDeleted });
      toast(progress.textContent || 'Nothing was left to delete');
    },
  });
}

async function consequence(entries, versions) {
  if (entries.every((entry) => entry.marker)) return 'Without its delete marker, an object shows again with its newest version.';
  if (versions) return 'These versions are removed for good. This cannot be undone.';
  // A key that may not ask is told the worst.
  const versioning = await getSetting(entries[0].bucket, 'versioning').catch(() => null);
  return text(versioning, 'Status') === 'Enabled'
    ? 'The bucket keeps versions, so you can bring them back under Versions.'
    : 'This cannot be undone.';
}
