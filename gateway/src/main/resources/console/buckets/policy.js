import { getPolicy, getSetting, putSetting } from '../api/buckets.js';
import { text } from '../api/xml.js';
import { badge, button, editor, field } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { prettyJson } from '../ui/format.js';
import { settingRow } from './setting-row.js';

const publicReading = (bucket) => JSON.stringify({
  Version: '2012-10-17',
  Statement: [{ Effect: 'Allow', Principal: '*', Action: 's3:GetObject', Resource: `arn:aws:s3:::${bucket}/*` }],
}, null, 2);

export async function policy(context) {
  const { bucket } = context;
  const current = prettyJson(await getPolicy(bucket));
  // Asking that is a right of its own, without which the policy is still shown.
  const isPublic = current && text(await getSetting(bucket, 'policyStatus').catch(() => null), 'IsPublic') === 'true';
  const state = current ? [isPublic && badge('Public', 'warn'), h('pre', { tabindex: 0 }, current)] : h('span.quiet', 'No policy');
  return settingRow(context, state, 'Edit', () => {
    const area = editor('policy', current);
    return {
      title: 'Bucket policy',
      content: [
        field('In AWS’s policy language', area, 'Leave it empty for none.'),
        !current && h('div', button('Start from: anyone may read', () => (area.value = publicReading(bucket)))),
      ],
      action: 'Save',
      submit: (data) => putSetting(bucket, 'policy', data.get('policy').trim() || null),
    };
  });
}
