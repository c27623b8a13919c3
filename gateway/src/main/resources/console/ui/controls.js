// Buttons, fields and the other small parts that pages are made of.
import { fill, h } from './dom.js';
import { icon } from './icons.js';
import { toast, toastFailure } from './toast.js';

/** The action may be asynchronous: it does not run twice at once, and its failure is shown. */
export function button(label, action, { kind, symbol, ...attributes } = {}) {
  async function onclick({ currentTarget }) {
    if (currentTarget.busy) return;
    currentTarget.busy = true;
    try {
      await action();
    } catch (failure) {
      toastFailure(failure);
    } finally {
      currentTarget.busy = false;
    }
  }
  return h('button.button', { type: 'button', class: kind, onclick, ...attributes }, symbol && icon(symbol), label);
}

export const iconButton = (symbol, label, action) =>
  button('', action, { kind: 'bare', symbol, 'aria-label': label, title: label });

export const field = (label, control, hint) => h('label.field', h('span', label), control, hint && h('small', hint));

export const input = (name, attributes) =>
  h('input', { name, autocomplete: 'off', autocapitalize: 'off', spellcheck: 'false', ...attributes });

export const editor = (name, text, attributes) => h('textarea', { name, rows: 12, spellcheck: 'false', ...attributes }, text);

/** The options are pairs of a value and its label. */
export const select = (name, options, chosen, attributes) =>
  h('select', { name, ...attributes }, options.map(([value, label]) => h('option', { value, selected: value === chosen }, label)));

export const choice = (label, hint, attributes) =>
  h('label.choice', h('input', { type: 'checkbox', ...attributes }), h('span', label, hint && h('small', hint)));

/** The tone is "good", "warn", "bad", "busy" or none. */
export const badge = (label, tone) => h('span.badge', { class: tone }, label);

export const notice = (tone, ...content) =>
  h('div.notice', { class: tone, role: tone === 'bad' && 'alert' }, icon('alert'), h('div', content));

export const card = (title, actions, ...content) =>
  h('section.card', h('header', h('h2', title), h('div.actions', actions)), content);

export const empty = (symbol, title, ...content) => h('div.empty', icon(symbol), h('h2', title), content);

export const pageHead = (title, ...actions) =>
  h('header.page-head', h('h1', { tabindex: -1 }, title), h('div.actions', actions));

/** Pairs of a name and a value. Those without a value are left out. */
export const facts = (pairs) =>
  h('dl.facts', pairs.filter(([, value]) => value).map(([name, value]) => [h('dt', name), h('dd', value)]));

/** A heading is a label, or a pair of a label and the class of its column. */
export const table = (headings, rows) =>
  h('table',
    h('thead', h('tr', headings.map((each) => [each].flat()).map(([label, kind]) => h('th', { class: kind }, label)))),
    h('tbody', rows));

export function copyable(label, text) {
  const shown = h('code', text);
  async function copy() {
    getSelection().selectAllChildren(shown);
    // Only a page that is served over TLS or from loopback has the clipboard.
    if (navigator.clipboard) await navigator.clipboard.writeText(text);
    else if (!document.execCommand('copy')) throw new Error('The browser does not let the page copy it.');
    toast('Copied');
  }
  return h('div.field', h('span', label), h('div.copyable', shown, iconButton('copy', `Copy: ${label}`, copy)));
}

/** Hands `submit` the form's data, and shows a failure between the content and the footer. */
export function form(content, footer, submit) {
  const problem = h('div.problem');
  async function onsubmit(event) {
    event.preventDefault();
    if (element.ariaBusy) return;
    element.ariaBusy = 'true';
    fill(problem);
    try {
      await submit(new FormData(element));
    } catch (failure) {
      fill(problem, notice('bad', failure.message));
    } finally {
      element.ariaBusy = null;
    }
  }
  const element = h('form', { onsubmit }, content, problem, h('footer', footer));
  return element;
}

/** A place that shows what `load` gives, or why it gives nothing. `load` gets the function that loads it again. */
export function loaded(load) {
  const place = h('div.stack', h('p.quiet', 'Loading…'));
  async function reload() {
    const hadFocus = place.contains(document.activeElement);
    fill(place, await load(reload).catch((failure) => notice('bad', failure.message)));
    if (hadFocus) place.querySelector('button, input, select, textarea')?.focus();
  }
  reload();
  return place;
}
