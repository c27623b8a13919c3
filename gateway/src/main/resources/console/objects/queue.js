// The uploads of this tab. They go on while the user moves between pages.
import { EXISTS, upload } from '../api/upload.js';

// With two parts each, this leaves two of the browser's six connections to the pages.
const ACTIVE_MAX = 2;
const RELOAD_MILLIS = 3000;

const events = new EventTarget();
const waiting = new Set();

/** A job's state is "waiting", "sending", "done", "exists" or "failed". */
export const jobs = new Set();
export const active = new Set();

export const onChange = (listener) => events.addEventListener('change', listener);

/** Calls the listener now and then while uploads to a bucket end, and at once after the last. */
export function onUploaded(bucket, listener, signal) {
  let last = Date.now();
  events.addEventListener('ended', ({ detail }) => {
    if (detail === bucket && (active.size === 0 || Date.now() - last > RELOAD_MILLIS)) {
      last = Date.now();
      listener();
    }
  }, { signal });
}

export const enqueue = (bucket, key, file) => submit({ bucket, key, file, replace: false });

/** Also for a job that has failed, or has found its key taken. */
export function submit(job) {
  Object.assign(job, { state: 'waiting', sent: 0, control: new AbortController() });
  jobs.add(job);
  waiting.add(job);
  advance();
}

export function dismiss(some) {
  for (const job of [...some]) {
    job.control.abort();
    jobs.delete(job);
    waiting.delete(job);
  }
  changed();
}

const changed = () => events.dispatchEvent(new Event('change'));

function advance() {
  for (const job of waiting) {
    if (active.size >= ACTIVE_MAX) break;
    waiting.delete(job);
    active.add(job);
    run(job);
  }
  changed();
}

async function run(job) {
  job.state = 'sending';
  function onProgress(sent) {
    job.sent = sent;
    changed();
  }
  try {
    await upload({ ...job, signal: job.control.signal, onProgress });
    Object.assign(job, { state: 'done', sent: job.file.size });
  } catch (failure) {
    Object.assign(job, { state: failure.status === EXISTS ? 'exists' : 'failed', sent: 0, problem: failure.message });
  }
  active.delete(job);
  advance();
  events.dispatchEvent(new CustomEvent('ended', { detail: job.bucket }));
}

addEventListener('beforeunload', (event) => {
  if (active.size > 0) event.preventDefault();
});
