import { call } from '../api/admin.js';
import { field, input } from '../ui/controls.js';
import { bytes } from '../ui/format.js';
import { settingRow } from './setting-row.js';

const GIB = 2 ** 30;

export async function quota({ bucket, reload }) {
  const { bytes: used, quotaBytes } = await call('bucket/show', { bucket });
  const state = quotaBytes === null ? `${bytes(used)} used, without a limit` : `${bytes(used)} of ${bytes(quotaBytes)} used`;
  return settingRow({ mayChange: true, reload }, state, 'Change', () => ({
    title: 'Quota',
    content: field('Limit in GiB', input('gib', { type: 'number', min: 0, step: 'any', value: quotaBytes !== null && quotaBytes / GIB }), 'Leave it empty for none.'),
    action: 'Save',
    submit: (data) => call('bucket/quota', { bucket, bytes: data.get('gib') === '' ? null : Math.round(data.get('gib') * GIB) }),
  }));
}
