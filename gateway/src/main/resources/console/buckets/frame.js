// What a bucket's pages share: the user's rights in it, and the heading with its tabs.
import { call } from '../api/admin.js';
import { bucketsHref, objectsHref, settingsHref } from '../shell/routes.js';
import { pageHead } from '../ui/controls.js';
import { h } from '../ui/dom.js';

/** A test of actions such as "PutObject". It only chooses what to offer: the server judges each request. */
export async function rightsIn(bucket) {
  const { actions } = await call('self/rights', { bucket });
  return (action) => actions.includes(`s3:${action}`);
}

export function bucketHead(bucket, current, ...actions) {
  const tabs = [['Objects', objectsHref(bucket)], ['Settings', settingsHref(bucket)]];
  return h('div',
    h('a.back', { href: bucketsHref }, 'Buckets'),
    pageHead(bucket, actions),
    h('nav.tabs', { 'aria-label': 'Bucket' }, tabs.map(([label, href]) => h('a', { href, 'aria-current': label === current && 'page' }, label))));
}
