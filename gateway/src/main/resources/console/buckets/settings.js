// A bucket's settings: those that the user may read, with the controls that it may use.
import { deleteBucket } from '../api/buckets.js';
import { bucketsHref } from '../shell/routes.js';
import { button, empty, loaded } from '../ui/controls.js';
import { confirmed } from '../ui/dialog.js';
import { h } from '../ui/dom.js';
import { tagEditor } from '../ui/tags.js';
import { cors } from './cors.js';
import { bucketHead, rightsIn } from './frame.js';
import { lifecycle } from './lifecycle.js';
import { clone, template } from './migration.js';
import { policy } from './policy.js';
import { encryption, lock, versioning } from './protection.js';
import { quota } from './quota.js';
import { dedup, verified } from './switches.js';

const ROOT_ONLY = null;

/** The title, its explanation, the name that its actions have after Get and Put, and what draws it. */
const TOPICS = {
  Protection: [
    ['Versions', 'Keeps what is overwritten or deleted.', 'BucketVersioning', versioning],
    ['Object lock', 'Protects versions from deletion for a time.', 'BucketObjectLockConfiguration', lock],
    ['Encryption', 'For new objects whose upload does not ask for any.', 'EncryptionConfiguration', encryption],
    ['Verified streaming', 'Lets a client check any range against a hash.', ROOT_ONLY, verified],
  ],
  Sharing: [
    ['Policy', 'Shares the bucket with other users, or with everyone.', 'BucketPolicy', policy],
    ['CORS', 'Lets the pages of other sites use the bucket.', 'BucketCORS', cors],
  ],
  Contents: [
    ['Quota', 'Counts all versions and unfinished uploads.', ROOT_ONLY, quota],
    ['Deduplication', 'Stores what objects have in common only once.', ROOT_ONLY, dedup],
    ['Lifecycle', 'Deletes objects when they reach an age.', 'LifecycleConfiguration', lifecycle],
    ['Tags', 'Labels for your own use.', 'BucketTagging', async ({ bucket, mayChange }) => tagEditor({ bucket }, mayChange)],
  ],
  Copies: [
    ['Template', 'Moves in from another S3 server, without downtime.', ROOT_ONLY, template],
    ['Clone', 'A new bucket that shares this one’s bytes.', ROOT_ONLY, clone],
  ],
};

const section = (title, hint, content) =>
  h('section.setting', { 'aria-label': title }, h('div', h('h3', title), h('small', hint)), content);

export async function settingsPage({ name: bucket, self }) {
  const may = await rightsIn(bucket);
  const mayDo = (verb, action) => (action === ROOT_ONLY ? self.root : may(verb + action));
  const topics = Object.entries(TOPICS).flatMap(([topic, settings]) => {
    const sections = settings.filter(([, , action]) => mayDo('Get', action)).map(([title, hint, action, draw]) =>
      section(title, hint, loaded((reload) => draw({ bucket, self, reload, mayChange: mayDo('Put', action) }))));
    return sections.length > 0 ? [h('h2.topic', topic), h('div.card.flush', sections)] : [];
  });
  return [
    bucketHead(bucket, 'Settings'),
    topics.length > 0 ? topics : h('div.card', empty('key', 'This key may not read the bucket’s settings')),
    may('DeleteBucket') && h('div.card.flush', section('Delete', 'Only an empty bucket can be deleted.',
      h('div.setting-row', h('span'), button('Delete bucket', () => remove(bucket), { kind: 'risky' })))),
  ];
}

const remove = (bucket) =>
  confirmed(`Delete ${bucket}?`, 'Its settings go with it, and its name becomes free.', 'Delete bucket', async () => {
    await deleteBucket(bucket);
    location.assign(bucketsHref);
  });
