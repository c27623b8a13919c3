// Filling a bucket from a template on another server, or as the clone of a bucket here.
import { call } from '../api/admin.js';
import { settingsHref } from '../shell/routes.js';
import { field, input, notice } from '../ui/controls.js';
import { h, patch } from '../ui/dom.js';
import { bytes, capitalized, count, number } from '../ui/format.js';
import { settingRow } from './setting-row.js';

const PAUSE_MILLIS = 400;

const isRunning = (report) => report && !['done', 'cancelled'].includes(report.state);
const migrationOf = async (bucket) => (await call('bucket/show', { bucket })).migration;

export async function template(context) {
  const report = await migrationOf(context.bucket);
  if (report?.template && isRunning(report)) return underWay(context, report, report.template);
  const again = Boolean(report?.template);
  return settingRow(context, again ? templateOutcome(report) : h('span.quiet', 'None'), 'Set', () => ({
    title: 'Move in from another server',
    content: [
      h('p', 'The bucket serves the template’s objects at once, and copies them in the background. Stop writing to the old bucket first, and choose the other settings of this one.'),
      again && notice('warn', 'This bucket has had a template. Objects that were deleted here come back if the new one has them.'),
      field('URL of the old bucket', input('url', { required: true, type: 'url', placeholder: 'https://old.example.com/photos' })),
      field('Its access key', input('accessKey'), 'Leave both keys empty if anyone may read it.'),
      // With "off", a browser would still fill in the secret key that it has saved for the console.
      field('Its secret key', input('secretKey', { type: 'password', autocomplete: 'new-password' })),
      field('Its region', input('region', { placeholder: 'us-east-1' })),
    ],
    action: 'Start copying',
    submit: (data) =>
      call('bucket/template', { bucket: context.bucket, again, ...Object.fromEntries([...data].map(([name, value]) => [name, value.trim() || null])) }),
  }));
}

export async function clone(context) {
  const report = await migrationOf(context.bucket);
  if (report?.cloneOf && isRunning(report)) return underWay(context, report, report.cloneOf);
  const origin = report?.cloneOf && (report.state === 'done' ? `It was cloned from ${report.cloneOf}.` : `It has only a part of ${report.cloneOf}.`);
  return settingRow(context, origin, 'Clone', () => ({
    title: `Clone ${context.bucket}`,
    content: [
      h('p', 'The clone gets all versions, but not the policy, locks, lifecycle rules or quota. What is written meanwhile may be in it or not.'),
      field('Name of the new bucket', input('name', { required: true })),
    ],
    action: 'Clone bucket',
    async submit(data) {
      const { bucket } = await call('bucket/clone', { source: context.bucket, bucket: data.get('name').trim() });
      location.assign(settingsHref(bucket));
    },
  }));
}

function templateOutcome({ template: url, state, totalObjects, leavesVersions }) {
  if (state === 'cancelled') return [h('code', url), ' was taken away before all had been copied.'];
  return [`${count(totalObjects, 'object')} moved in from `, h('code', url),
    leavesVersions ? '. The old server can go, unless you need the older versions that it may hold.' : '. The old server can go.'];
}

function underWay(context, report, origin) {
  const shown = h('div.stack', progress(report, origin));

  async function follow() {
    if (!shown.isConnected) return;
    // A failover must not end the following, so a failure shows as what holds the work up.
    const now = await migrationOf(context.bucket).catch((failure) => ({ ...report, problem: failure.message }));
    if (!isRunning(now)) return context.reload();
    report = now;
    patch(shown, progress(report, origin));
    setTimeout(follow, PAUSE_MILLIS);
  }

  setTimeout(follow, PAUSE_MILLIS);
  return settingRow(context, shown, 'Stop', () => ({
    title: 'Stop filling this bucket?',
    content: h('p', 'What has arrived stays. The objects that have not been copied are then missing.'),
    action: 'Stop copying',
    danger: true,
    submit: () => call('bucket/cancel', { bucket: context.bucket }),
  }));
}

function progress({ state, objects, totalObjects, bytes: done, totalBytes, problem, failed, failures }, origin) {
  const counting = state === 'counting';
  const amount = counting ? `${number(objects)} so far` : `${number(objects)} of ${number(totalObjects)}, ${bytes(done)} of ${bytes(totalBytes)}`;
  return [
    h('p', `${capitalized(state)} `, h('code', origin), `: ${amount}`),
    h('progress', { value: !counting && done, max: totalBytes || 1, 'aria-label': 'Copied' }),
    problem && notice('warn', `Held up: ${problem}`),
    failed > 0 && notice('warn', h('p', `${count(failed, 'object')} cannot be copied yet:`),
      h('ul', failures.map(({ key, reason }) => h('li', h('code', key), `: ${reason}`)))),
  ];
}
