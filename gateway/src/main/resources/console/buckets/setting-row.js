import { button } from '../ui/controls.js';
import { ask } from '../ui/dialog.js';
import { h } from '../ui/dom.js';

/** What a setting is now and, for a user that may change it, a button that opens a dialog for that. */
export const settingRow = ({ mayChange, reload }, state, label, dialog) =>
  h('div.setting-row', h('div', state), mayChange && button(label, async () => (await ask(await dialog())) && reload()));
