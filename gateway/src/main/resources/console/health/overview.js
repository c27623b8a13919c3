// The state of the store, drawn again every two seconds.
import { call, fetchStatus } from '../api/admin.js';
import { notice, pageHead } from '../ui/controls.js';
import { h, patch } from '../ui/dom.js';
import { firstSteps } from './first-steps.js';
import { hardware } from './hardware.js';
import { summary } from './summary.js';
import { moreTraffic, traffic } from './traffic.js';
import { work } from './work.js';

const PAUSE_MILLIS = 2000;
const FIRST_WAIT_MILLIS = 1500;

const pause = (millis) => new Promise((resume) => setTimeout(resume, millis));

export async function overviewPage({ self, signal }) {
  const [outage, steps, live] = [h('div.problem'), h('div.stack'), h('div.stack')];
  // What the pointer or the focus is on: a disk, a group, or a moment of the plots.
  const pointed = { disk: null, group: null, time: null };
  const seen = { status: null, layout: null, recent: null };
  const failures = {};
  // Each is followed by itself. The status needs no session, so it still comes when the store cannot check one.
  const sources = { status: fetchStatus, layout: () => call('store/layout'), recent: () => moreTraffic(seen.recent) };

  function draw() {
    const view = { ...seen, pointed, point, refresh };
    const explained = seen.status?.health === 'unavailable';
    const problem = failures.status ?? (explained ? null : failures.layout ?? failures.recent);
    patch(outage, problem && notice('bad', h('b', 'No news: '), problem));
    live.classList.toggle('stale', Boolean(failures.status));
    patch(live, seen.status?.store
      ? [h('div.stack', summary(view)), h('div.stack', work(view)), hardware(view), seen.recent && traffic(view)]
      : seen.status && notice('warn', `The store does not serve: ${seen.status.problems.join('; ')}.`));
  }

  function point(change) {
    Object.assign(pointed, change);
    draw();
  }

  async function ask(name) {
    try {
      seen[name] = await sources[name]();
      delete failures[name];
    } catch (failure) {
      failures[name] = failure.message;
    }
    draw();
  }

  const refresh = () => Promise.all([ask('status'), ask('layout')]);

  async function follow(name) {
    for (await pause(PAUSE_MILLIS); !signal.aborted; await pause(PAUSE_MILLIS)) {
      if (!document.hidden) await ask(name);
    }
  }

  const first = Object.keys(sources).map((name) => ask(name).then(() => void follow(name)));
  const guide = firstSteps(self).then((card) => card && steps.append(card), () => {});
  await Promise.race([Promise.all([...first, guide]), pause(FIRST_WAIT_MILLIS)]);
  return [pageHead('Overview'), outage, steps, live];
}
