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
import { policy } from './policy.js';
import { encryption, lock, versioning } from './protection.js';
import { quota } from './quota.js';
import { dedup, verified } from './switches.js';

/** The title, its explanation, the name that its actions have after Get and Put, and what draws it. */
const SETTINGS = [
  ['Versions', 'Keeps what is overwritten or deleted.', 'BucketVersioning', versioning],
  ['Object lock', 'Protects versions from deletion for a time.', 'BucketObjectLockConfiguration', lock],
  ['Encryption', 'For new objects whose upload does not ask for any.', 'EncryptionConfiguration', encryption],
  ['Lifecycle', 'Deletes objects when they reach an age.', 'LifecycleConfiguration', lifecycle],
  ['Policy', 'Shares the bucket with other users, or with everyone.', 'BucketPolicy', policy],
  ['CORS', 'Lets the pages of other sites use the bucket.', 'BucketCORS', cors],
  ['Tags', 'Labels for your own use.', 'BucketTagging', async ({ bucket, mayChange }) => tagEditor({ bucket }, mayChange)],
];

/** The same for those that S3 does not know, and root alone sees. */
const ROOTS_SETTINGS = [
  ['Quota', 'Counts all versions and unfinished uploads.', quota],
  ['Verified streaming', 'Lets a client check any range against a hash.', verified],
  ['Deduplication', 'Stores what objects have in common only once.', dedup],
];

const section = (title, hint, content) =>
  h('section.setting', { 'aria-label': title }, h('div', h('h2', title), h('small', hint)), content);

export async function settingsPage({ name: bucket, self }) {
  const may = await rightsIn(bucket);
  const sections = [
    ...SETTINGS.filter(([, , action]) => may(`Get${action}`)).map(([title, hint, action, draw]) =>
      section(title, hint, loaded((reload) => draw({ bucket, self, reload, mayChange: may(`Put${action}`) })))),
    ...(self.root ? ROOTS_SETTINGS : []).map(([title, hint, draw]) => section(title, hint, loaded((reload) => draw({ bucket, reload })))),
    may('DeleteBucket') && section('Delete', 'Only an empty bucket can be deleted.',
      h('div.setting-row', h('span'), button('Delete bucket', () => remove(bucket), { kind: 'risky' }))),
  ].filter(Boolean);
  return [
    bucketHead(bucket, 'Settings'),
    h('div.card.flush', sections.length > 0 ? sections : empty('key', 'This key may not read the bucket’s settings')),
  ];
}

const remove = (bucket) =>
  confirmed(`Delete ${bucket}?`, 'Its settings go with it, and its name becomes free.', 'Delete bucket', async () => {
    await deleteBucket(bucket);
    location.assign(bucketsHref);
  });
