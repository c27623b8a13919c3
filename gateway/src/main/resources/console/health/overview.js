// The state of the store, drawn again every two seconds.
import { call, fetchStatus } from '../api/admin.js';
import { notice, pageHead } from '../ui/controls.js';
import { fill, h, patch } from '../ui/dom.js';
import { firstSteps } from './first-steps.js';
import { hardware } from './hardware.js';
import { summary } from './summary.js';
import { traffic } from './traffic.js';
import { work } from './work.js';

const PAUSE_MILLIS = 2000;

export async function overviewPage({ self, signal }) {
  const outage = h('div.problem');
  const live = h('div.stack');
  // What the pointer or the focus is on: a disk, a group, or a moment of the plots.
  const pointed = { disk: null, group: null, time: null };
  let seen;

  function draw() {
    const view = { ...seen, pointed, point, refresh };
    patch(live, h('div.stack', summary(view)), h('div.stack', work(view)), hardware(view), traffic(view));
  }

  function point(change) {
    Object.assign(pointed, change);
    draw();
  }

  async function refresh() {
    try {
      const [status, layout, recent] = await Promise.all([fetchStatus(), call('store/layout'), call('traffic/recent')]);
      seen = { status, layout, recent };
      fill(outage);
      draw();
    } catch (failure) {
      const status = await fetchStatus().catch(() => null);
      const reasons = status?.problems.join('; ') || failure.message;
      patch(outage, notice('bad', h('b', status ? `The store is ${status.health}: ` : 'No news: '), reasons));
    }
    live.classList.toggle('stale', outage.hasChildNodes());
  }

  async function follow() {
    if (signal.aborted) return;
    if (!document.hidden) await refresh();
    setTimeout(follow, PAUSE_MILLIS);
  }

  const [steps] = await Promise.all([firstSteps(self).catch(() => null), refresh()]);
  setTimeout(follow, PAUSE_MILLIS);
  return [pageHead('Overview'), outage, steps, live];
}
