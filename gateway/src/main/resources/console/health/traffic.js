// The S3 traffic of this node in the last minutes.
import { h } from '../ui/dom.js';
import { bytes, number } from '../ui/format.js';
import { plot } from './plot.js';

export function traffic({ status, recent, pointed, point }) {
  const where = status.nodes.length > 0 ? ' on this node' : '';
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
