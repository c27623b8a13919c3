import { field, input } from '../ui/controls.js';
import { count } from '../ui/format.js';
import { ruleList } from './rule-list.js';

const days = (name, label) => field(label, input(name, { type: 'number', min: 1, placeholder: 'Never' }));

export const lifecycle = (context) =>
  ruleList(context, {
    setting: 'lifecycle',
    root: 'LifecycleConfiguration',
    element: 'Rule',
    title: 'Add a lifecycle rule',
    describe,
    fields: () => [
      field('For keys that start with', input('prefix', { placeholder: 'Anything' }), 'The rule applies to the objects that exist, too.'),
      days('current', 'Delete objects after this many days'),
      days('old', 'Delete old versions this many days after they were replaced'),
      days('uploads', 'Drop unfinished uploads after this many days'),
    ],
    build(data) {
      const after = (name, element) => (data.get(name) ? { [element]: data.get(name) } : null);
      return {
        Status: 'Enabled',
        Filter: { Prefix: data.get('prefix') },
        Expiration: after('current', 'Days'),
        NoncurrentVersionExpiration: after('old', 'NoncurrentDays'),
        AbortIncompleteMultipartUpload: after('uploads', 'DaysAfterInitiation'),
      };
    },
  });

function describe(rule) {
  const value = (name) => rule.querySelector(name)?.textContent ?? '';
  const after = (name, what) => value(name) && `${what} after ${count(Number(value(name)), 'day')}`;
  const which = [
    value('Prefix') ? `Keys that start with “${value('Prefix')}”` : 'All keys',
    ...[...rule.querySelectorAll('Tag')].map((tag) => `tagged ${[...tag.children].map((part) => part.textContent).join('=')}`),
    value('ObjectSizeGreaterThan') && `over ${value('ObjectSizeGreaterThan')} bytes`,
    value('ObjectSizeLessThan') && `under ${value('ObjectSizeLessThan')} bytes`,
  ];
  const what = [
    after('Days', 'delete objects'),
    value('Date') && `delete objects from ${value('Date').slice(0, 10)} on`,
    value('ExpiredObjectDeleteMarker') === 'true' && 'remove delete markers that hide nothing',
    after('NoncurrentDays', 'delete old versions'),
    value('NewerNoncurrentVersions') && `but keep the newest ${value('NewerNoncurrentVersions')}`,
    after('DaysAfterInitiation', 'drop unfinished uploads'),
  ];
  const joined = (parts) => parts.filter(Boolean).join(', ');
  return `${joined(which)}: ${joined(what)}${value('Status') === 'Enabled' ? '' : ' (disabled)'}.`;
}
