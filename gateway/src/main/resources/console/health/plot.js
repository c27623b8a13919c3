// A plot of two lines over time. Its legend gives the latest values, or those under the pointer.
import { h, svg } from '../ui/dom.js';
import { duration } from '../ui/format.js';

const WIDTH = 300;
const HEIGHT = 80;

/** A line is a label and the field of a sample that it shows. A null value leaves a gap. */
export function plot({ title, lines, format, base = 1000, samples, spanSeconds, pointedTime, onPoint }) {
  const end = samples.at(-1)?.time ?? 0;
  const top = roundUp(Math.max(...samples.flatMap((sample) => lines.map(([, name]) => sample[name] ?? 0))), base);
  const x = (time) => WIDTH * (1 - (end - time) / 1000 / spanSeconds);
  const y = (value) => HEIGHT * (1 - value / top);
  const pointed = samples.find((sample) => sample.time === pointedTime);
  const shown = pointed ?? samples.at(-1);

  function onpointermove({ currentTarget, clientX }) {
    const box = currentTarget.getBoundingClientRect();
    const at = (WIDTH * (clientX - box.left)) / box.width;
    onPoint((samples.find((sample) => x(sample.time) >= at) ?? samples.at(-1))?.time);
  }

  function drawn([, name], index) {
    const runs = runsOf(samples, name).map((run) => run.map((sample) => [x(sample.time).toFixed(1), y(sample[name]).toFixed(1)]));
    return svg('g', { class: `series-${index}` },
      svg('path.area', { d: runs.map((run) => `M${run[0][0]},${HEIGHT}L${run.join(' ')}V${HEIGHT}z`).join('') }),
      svg('path.line', { d: runs.map((run) => `M${run[0]}L${run.join(' ')}`).join('') }));
  }

  return h('section.card.plot',
    h('h2', title),
    h('p.legend', lines.map(([label, name], index) =>
      h('span', { class: `series-${index}` }, label, ' ', h('b', shown?.[name] == null ? '–' : format(shown[name]))))),
    h('small', format(top)),
    svg('svg', { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, preserveAspectRatio: 'none', 'aria-hidden': 'true', onpointermove, onpointerleave: () => onPoint(null) },
      svg('path.grid', { d: [0, HEIGHT / 2, HEIGHT].map((level) => `M0,${level}H${WIDTH}`).join('') }),
      lines.map(drawn).reverse(),
      pointed && svg('path.cursor', { d: `M${x(pointed.time)},0V${HEIGHT}` })),
    h('p.axis', h('small', `${duration(spanSeconds)} ago`), h('small', pointed ? new Date(pointed.time).toLocaleTimeString() : 'now')));
}

function runsOf(samples, name) {
  const runs = [[]];
  for (const sample of samples) {
    if (sample[name] === null) runs.push([]);
    else runs.at(-1).push(sample);
  }
  return runs.filter((run) => run.length > 0);
}

/** To a number that is round in its own unit. */
function roundUp(value, base) {
  const unit = base ** Math.max(0, Math.floor(Math.log(Math.max(1, value)) / Math.log(base)));
  return unit * [1, 2, 5, 10, 20, 50, 100, 200, 500, base].find((step) => step * unit >= value);
}
