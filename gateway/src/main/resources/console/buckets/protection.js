// Versioning, object lock and default encryption.
import { call } from '../api/admin.js';
import { getSetting, putSetting, setVersioning } from '../api/buckets.js';
import { children, fromXml, text } from '../api/xml.js';
import { badge, field, input, select } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { count } from '../ui/format.js';
import { settingRow } from './setting-row.js';

export async function versioning(context) {
  const status = text(await getSetting(context.bucket, 'versioning'), 'Status');
  const on = status === 'Enabled';
  return settingRow(context, badge(on ? 'On' : status || 'Off', on && 'good'), on ? 'Suspend' : 'Turn on', () => ({
    title: on ? 'Suspend versioning?' : 'Keep versions?',
    content: h('p', on ? 'The versions that exist stay, and no more are made.'
      : 'Old versions take space until you or a lifecycle rule delete them. Versioning can be suspended later, but not removed.'),
    action: on ? 'Suspend' : 'Turn on',
    submit: () => setVersioning(context.bucket, on ? 'Suspended' : 'Enabled'),
  }));
}

export async function lock(context) {
  const setting = await getSetting(context.bucket, 'object-lock');
  const [mode, days, years] = ['Mode', 'Days', 'Years'].map((name) => text(setting, 'Rule', 'DefaultRetention', name));
  const usual = mode && ` New versions are kept for ${days ? count(Number(days), 'day') : count(Number(years), 'year')}, in ${mode.toLowerCase()} mode.`;
  const modes = [['', 'None'], ['GOVERNANCE', 'Governance: users with the right can lift it'], ['COMPLIANCE', 'Compliance: nobody can lift it, not even root']];
  return settingRow(context, [badge(setting ? 'On' : 'Off', setting && 'good'), usual], setting ? 'Change' : 'Turn on', () => ({
    title: 'Object lock',
    content: [
      !setting && h('p', 'It needs versioning, and neither can be turned off again.'),
      field('Retention of new versions', select('mode', modes, mode)),
      field('Days', input('days', { type: 'number', min: 1, required: true, value: days || years * 365 || 30 })),
    ],
    action: 'Save',
    submit(data) {
      const Rule = data.get('mode') ? { DefaultRetention: { Mode: data.get('mode'), Days: data.get('days') } } : null;
      return putSetting(context.bucket, 'object-lock', { ObjectLockConfiguration: { ObjectLockEnabled: 'Enabled', Rule } });
    },
  }));
}

export async function encryption(context) {
  const [rule] = children(await getSetting(context.bucket, 'encryption'), 'Rule');
  const [algorithm, key] = ['SSEAlgorithm', 'KMSMasterKeyID'].map((name) => text(rule, 'ApplyServerSideEncryptionByDefault', name));
  const current = algorithm && `${algorithm}/${key}`;
  const labelOf = (value) => (value === 'AES256/' ? 'SSE-S3' : `SSE-KMS ${value.slice(value.indexOf('/') + 1)}`);
  return settingRow(context, badge(current ? labelOf(current) : 'Off', current && 'good'), 'Change', async () => {
    const { keys } = context.self.root ? await call('kms/list') : { keys: [] };
    const values = new Set(['AES256/', ...keys.map(({ name }) => `aws:kms/${name}`), current || 'AES256/']);
    return {
      title: 'Default encryption',
      content: field('Encrypt new objects with', select('choice', [['', 'Nothing'], ...[...values].map((value) => [value, labelOf(value)])], current),
        'The objects that exist stay as they are.'),
      action: 'Save',
      submit(data) {
        const [SSEAlgorithm, ...name] = data.get('choice').split('/');
        const usual = SSEAlgorithm ? { SSEAlgorithm, KMSMasterKeyID: name.join('/') || null } : null;
        const Rule = { ...(rule && fromXml(rule)), ApplyServerSideEncryptionByDefault: usual };
        return putSetting(context.bucket, 'encryption', usual || Rule.BlockedEncryptionTypes ? { ServerSideEncryptionConfiguration: { Rule } } : null);
      },
    };
  });
}
