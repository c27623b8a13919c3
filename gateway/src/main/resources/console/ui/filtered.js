// A list of named things with a filter. It draws a bounded number of them, and each one once.
import { input } from './controls.js';
import { fill, h } from './dom.js';
import { number } from './format.js';
import { icon } from './icons.js';

const ROWS_MAX = 100;

export const searchBox = (label, attributes) =>
  h('label.search', icon('search'), input('search', { type: 'search', placeholder: label, 'aria-label': label, ...attributes }));

export function filtered(label, items, drawRow, drawTable) {
  const place = h('div');
  const rows = new Map();

  function show(wanted) {
    const found = items.filter((item) => item.name.toLowerCase().includes(wanted.toLowerCase()));
    const shown = found.slice(0, ROWS_MAX);
    for (const item of shown) if (!rows.has(item)) rows.set(item, drawRow(item));
    fill(place,
      drawTable(shown.map((item) => rows.get(item))),
      found.length === 0 && h('p.pager', 'Nothing has such a name.'),
      found.length > ROWS_MAX && h('p.pager', `The first ${ROWS_MAX} of ${number(found.length)}. The filter finds the others.`));
  }

  show('');
  return h('section.card.flush', h('div.toolbar', searchBox(label, { oninput: (event) => show(event.target.value) })), place);
}
