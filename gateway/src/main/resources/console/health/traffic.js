// The S3 traffic of all nodes in the last minutes.
import { call } from '../api/admin.js';
import { h } from '../ui/dom.js';
import { bytes, number } from '../ui/format.js';
import { plot } from './plot.js';

/** Asks only for what is newer than the samples at hand. */
export async function moreTraffic(known) {
  const recent = await call('traffic/recent', { after: known?.samples.at(-1)?.time ?? 0 });
  const samples = [...(known?.samples ?? []), ...recent.samples];
  return { ...recent, samples: samples.filter(({ time }) => time >= samples.at(-1).time - 1000 * recent.spanSeconds) };
}

export function traffic({ status, recent, pointed, point }) {
  const where = recent.nodes < status.nodes.length ? ` on ${recent.nodes} of ${status.nodes.length} nodes` : '';
  const { samples } = recent;
  // A node that has just started has little to show, and would show it in a sliver.
  const known = samples.length > 0 ? (samples.at(-1).time - samples[0].time) / 1000 : 0;
  const spanSeconds = [30, 60, 120].find((span) => span >= known) ?? recent.spanSeconds;
  const shared = { samples, spanSeconds, pointedTime: pointed.time, onPoint: (time) => point({ time }) };
  return h('div.figures',
    plot({ ...shared, title: `Throughput${where}`, base: 1024, format: (value) => `${bytes(value)}/s`,
      lines: [['In', 'receivedBytes'], ['Out', 'sentBytes']] }),
    plot({ ...shared, title: `Requests${where}`, format: (value) => `${number(value)}/s`,
      lines: [['All', 'requests'], ['Failed', 'failures']] }),
    plot({ ...shared, title: `Latency${where}`, format: (value) => (value < 1000 ? `${number(value)} ms` : `${number(value / 1000)} s`),
      lines: [['Median', 'medianMillis'], ['99th', 'p99Millis']] }));
}
