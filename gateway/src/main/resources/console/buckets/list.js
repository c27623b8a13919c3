// The buckets that the user may see.
import { call } from '../api/admin.js';
import { listBuckets } from '../api/buckets.js';
import { objectsHref } from '../shell/routes.js';
import { button, empty, field, input, pageHead, table } from '../ui/controls.js';
import { ask } from '../ui/dialog.js';
import { fill, h } from '../ui/dom.js';
import { filtered } from '../ui/filtered.js';
import { bytes, date, number } from '../ui/format.js';
import { icon } from '../ui/icons.js';
import { newBucket } from './new-bucket.js';

export async function bucketsPage({ self }) {
  const mayList = self.actions.includes('s3:ListAllMyBuckets');
  const buckets = mayList ? await listBuckets() : [];
  const create = self.actions.includes('s3:CreateBucket') && button('New bucket', newBucket, { kind: 'primary', symbol: 'plus' });
  const head = pageHead('Buckets', !self.root && button('Open by name', openByName), create);
  if (buckets.length === 0) {
    return [head, h('section.card', mayList
      ? empty('bucket', 'No buckets yet', h('p', 'A bucket holds objects, and has its own settings and access rules.'))
      : empty('bucket', 'This key may not list buckets', h('p', 'If you know one that it may use, open it by its name.')))];
  }
  const usage = self.root ? [['Objects and versions', 'amount wide'], ['Size', 'amount']] : [];
  return [head, filtered('Filter buckets', buckets, (bucket) => row(bucket, self),
    (rows) => table(['Name', ...usage, ['Created', 'time wide']], rows))];
}

function row({ name, created }, self) {
  const [versions, size] = [h('td.amount.wide'), h('td.amount')];
  if (self.root) {
    call('bucket/show', { bucket: name }).then((usage) => {
      fill(versions, number(usage.versions));
      fill(size, bytes(usage.bytes), usage.quotaBytes !== null && h('span.quiet', ` of ${bytes(usage.quotaBytes)}`));
    }, (failure) => fill(size, h('span.quiet', { title: failure.message }, 'unknown')));
  }
  return h('tr',
    h('td.name', h('a', { href: objectsHref(name) }, icon('bucket'), h('span', name))),
    self.root && [versions, size],
    h('td.time.wide', date(created)));
}

const openByName = () =>
  ask({
    title: 'Open a bucket',
    content: [
      field('Bucket', input('bucket', { required: true }), 'One that is shared with you is not always in your list.'),
      field('Folder', input('folder', { placeholder: 'Optional' }), 'If your access is limited to one.'),
    ],
    action: 'Open',
    submit: (data) => location.assign(objectsHref(data.get('bucket').trim(), { folder: data.get('folder').replace(/[^/]$/, '$&/') })),
  });
