// The settings that root turns on and off through the admin API.
import { call } from '../api/admin.js';
import { badge } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { bytes } from '../ui/format.js';
import { settingRow } from './setting-row.js';

function switchRow({ reload }, { name, on, ifTurnedOn, ifTurnedOff, note, set }) {
  const action = on ? 'Turn off' : 'Turn on';
  return settingRow({ mayChange: true, reload }, [badge(on ? 'On' : 'Off', on && 'good'), note && ` ${note}`], action, () => ({
    title: `${action} ${name}?`,
    content: h('p', on ? ifTurnedOff : ifTurnedOn),
    action,
    submit: () => set(!on),
  }));
}

export async function verified({ bucket, reload }) {
  return switchRow({ reload }, {
    name: 'verified streaming',
    on: (await call('bucket/show', { bucket })).verified,
    ifTurnedOn: 'Each object gets a BLAKE3 hash, which takes 0.4% more space. Those that exist are hashed in the background. An encrypted object gets none.',
    ifTurnedOff: 'The objects that have a hash keep it. New ones get none.',
    set: (on) => call('bucket/verified', { bucket, verified: on }),
  });
}

export async function dedup({ bucket, reload }) {
  const summary = await call('bucket/show', { bucket });
  return switchRow({ reload }, {
    name: 'deduplication',
    on: summary.dedup,
    note: summary.storedBytes !== null && `${bytes(summary.bytes)} are stored as ${bytes(summary.storedBytes)}`,
    ifTurnedOn: 'New objects store what they have in common only once. Those that exist stay as they are. An encrypted object shares nothing.',
    ifTurnedOff: 'The objects that share bytes go on sharing them. New ones are stored whole.',
    set: (on) => call('bucket/dedup', { bucket, dedup: on }),
  });
}
