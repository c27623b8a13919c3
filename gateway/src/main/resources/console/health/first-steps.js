// Leads from an empty store to a bucket, an object and a key. It is shown until those exist, or it is dismissed.
import { call } from '../api/admin.js';
import { listBuckets } from '../api/buckets.js';
import { newBucket } from '../buckets/new-bucket.js';
import { objectsHref } from '../shell/routes.js';
import { button, card, iconButton } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { icon } from '../ui/icons.js';
import { newUser } from '../users/new-user.js';

const DISMISSED = 'octavo-first-steps';
const BUCKETS_ASKED_MAX = 5;

export async function firstSteps(self) {
  if (localStorage.getItem(DISMISSED)) return null;
  const [buckets, { users }] = await Promise.all([listBuckets(), call('user/list')]);
  const usage = await Promise.all(buckets.slice(0, BUCKETS_ASKED_MAX).map(({ name }) => call('bucket/show', { bucket: name })));
  const steps = [
    ['Create a bucket', 'It holds objects, and has its own settings.', buckets.length > 0, newBucket],
    ['Upload a file', 'Drop it on the bucket’s page.', usage.some((bucket) => bucket.versions > 0),
      () => (buckets.length > 0 ? location.assign(objectsHref(buckets[0].name)) : newBucket())],
    ['Make a key for an app', 'Limited to the buckets that it needs.', users.length > 0, () => newUser(self)],
  ];
  const next = steps.findIndex(([, , done]) => !done);
  if (next < 0) return null;

  function dismiss() {
    localStorage.setItem(DISMISSED, 'dismissed');
    shown.remove();
  }

  const shown = card('First steps', iconButton('close', 'Hide the first steps', dismiss),
    h('ol.steps', steps.map(([title, hint, done, action], index) =>
      h('li', { class: done && 'done' },
        h('span.step', done ? icon('check') : index + 1),
        h('div', done ? h('b', title) : button(title, action, { kind: index === next && 'primary' }), h('small', done ? 'Done' : hint))))));
  return shown;
}
