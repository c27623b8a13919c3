// What a user may do: in words, and as the fields that choose it.
import { call } from '../api/admin.js';
import { listBuckets } from '../api/buckets.js';
import { choice, editor, field, input, select } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { prettyJson } from '../ui/format.js';

const LEVELS = [['', 'No access'], ['read', 'Read'], ['write', 'Read and write']];
const EXAMPLE = JSON.stringify({
  Version: '2012-10-17',
  Statement: [{ Effect: 'Allow', Action: ['s3:GetObject', 's3:PutObject'], Resource: 'arn:aws:s3:::BUCKET/FOLDER/*' }],
});

export function describeAccess({ policy, scope }) {
  if (policy === null) return 'Creates and owns its buckets';
  if (scope === null) return 'A policy of its own';
  return [['Reads and writes', scope.readWrite], ['Reads', scope.readOnly]]
    .filter(([, buckets]) => buckets.length > 0)
    .map(([verb, buckets]) => `${verb} ${buckets.join(', ')}`)
    .join('. ');
}

/** Without a user, the fields start at the narrowest choice. */
export async function accessFields(user) {
  const kind = !user || user.scope ? 'scope' : user.policy === null ? 'owner' : 'policy';
  const { readOnly, readWrite } = user?.scope ?? { readOnly: [], readWrite: [] };
  const names = new Set([...readWrite, ...readOnly, ...(await listBuckets()).map((bucket) => bucket.name)]);
  const levelOf = (name) => (readWrite.includes(name) ? 'write' : readOnly.includes(name) ? 'read' : '');
  const option = (value, label, hint, detail) =>
    h('div.option', choice(label, hint, { type: 'radio', name: 'access', value, checked: value === kind }), detail && h('div.detail', detail));
  return h('fieldset', h('legend', 'Access'),
    option('scope', 'Chosen buckets', 'It cannot change their settings, or delete a version for good.',
      names.size > 0
        ? h('div.grants', [...names].map((name) => h('label', h('span', name), select(`bucket:${name}`, LEVELS, levelOf(name)))))
        : field('Bucket to read and write', input('planned'), 'There is none yet. The key may create this one.')),
    option('owner', 'Its own buckets', 'It creates buckets, and does anything with those.'),
    option('policy', 'A policy', 'Anything finer, in AWS’s policy language.',
      editor('policy', prettyJson(user?.policy ?? EXAMPLE), { 'aria-label': 'Policy' })));
}

/** The policy that the fields stand for, or null for none. */
export async function chosenPolicy(data) {
  if (data.get('access') === 'owner') return null;
  if (data.get('access') === 'policy') return data.get('policy');
  const at = (level) => [...data].filter(([name, value]) => name.startsWith('bucket:') && value === level).map(([name]) => name.slice('bucket:'.length));
  const [readOnly, readWrite] = [at('read'), [...at('write'), ...data.getAll('planned').filter(Boolean)]];
  if (readOnly.length + readWrite.length === 0) throw new Error('Give it access to at least one bucket.');
  return (await call('policy/draft', { readOnly, readWrite })).policy;
}
