// The table of a page's folders and objects, and the choice among them.
import { objectsHref } from '../shell/routes.js';
import { badge, button, iconButton, table } from '../ui/controls.js';
import { fill, h } from '../ui/dom.js';
import { bytes, date } from '../ui/format.js';
import { icon } from '../ui/icons.js';
import { downloadLink, remove, restore, share } from './actions.js';
import { showDetails } from './details.js';

export function entryTable(entries, context) {
  const { folder, versions, may, reload } = context;
  const mayDelete = may(versions ? 'DeleteObjectVersion' : 'DeleteObject');
  const bar = h('div.selection');
  const boxes = entries.map((entry) =>
    h('input', { type: 'checkbox', 'aria-label': `Select ${entry.key.slice(folder.length)}`, onchange: showChoice }));
  const all = h('input', { type: 'checkbox', 'aria-label': 'Select all on this page', onchange: chooseAll });

  function chooseAll() {
    for (const box of boxes) box.checked = all.checked;
    showChoice();
  }

  function showChoice() {
    const chosen = entries.filter((_, index) => boxes[index].checked);
    all.checked = chosen.length === entries.length;
    all.indeterminate = chosen.length > 0 && !all.checked;
    fill(bar, chosen.length > 0 && [
      `${chosen.length} selected`,
      button('Delete', () => remove(chosen, versions).then(reload), { kind: 'risky', symbol: 'trash' }),
    ]);
  }

  const rows = entries.map((entry, index) => row(entry, mayDelete && boxes[index], context));
  const headings = [mayDelete && [all, 'tick'], 'Name', ['Size', 'amount'], ['Modified', 'time wide'], [h('span.unseen', 'Actions'), 'tools wide']];
  return h('div', { onkeydown: moveFocus }, bar, table(headings.filter(Boolean), rows));
}

function row(entry, box, context) {
  const { folder, versions, may, reload } = context;
  const name = entry.key.slice(folder.length) || '(the folder itself)';
  const tick = box && h('td.tick', box);
  if (entry.folder) {
    const href = objectsHref(entry.bucket, { folder: entry.key, versions });
    return h('tr', tick, h('td.name', h('a.folder', { href }, icon('folder'), h('span', name))), h('td'), h('td.wide'), h('td.wide'));
  }
  const open = entry.marker ? () => remove([entry], true).then(reload) : () => showDetails(entry, context);
  const state = entry.marker ? badge('Delete marker', 'warn') : versions && entry.latest && badge('Latest', 'good');
  return h('tr', { class: !entry.latest && 'old' },
    tick,
    h('td.name', h('button', { onclick: open, disabled: entry.marker && !box }, icon(entry.marker ? 'trash' : 'file'), h('span', name), state)),
    h('td.amount', !entry.marker && bytes(entry.size)),
    h('td.time.wide', date(entry.modified)),
    h('td.tools.wide', !entry.marker && [
      !entry.latest && may('PutObject') && iconButton('restore', `Restore this version of ${name}`, () => restore(entry).then(reload)),
      iconButton('link', `Share ${name}`, () => share(entry)),
      downloadLink(entry, { class: 'bare', 'aria-label': `Download ${name}`, title: `Download ${name}` }),
    ]));
}

/** The arrow keys go from row to row, which Tab would take several steps for. */
function moveFocus(event) {
  const from = event.target.closest('tbody tr');
  const to = { ArrowDown: from?.nextElementSibling, ArrowUp: from?.previousElementSibling }[event.key];
  if (to) {
    event.preventDefault();
    to.querySelector(event.target.type === 'checkbox' ? 'input' : '.name > *').focus();
  }
}
