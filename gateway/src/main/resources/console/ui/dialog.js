// Modal dialogs. The browser keeps the focus inside, closes one on Escape, and gives the focus back.
import { button, form, iconButton } from './controls.js';
import { h } from './dom.js';

/** `content` gets the function that closes the dialog. Resolves, once that is closed, to what it was closed with. */
export function openDialog(title, content, kind) {
  return new Promise((resolve) => {
    const dialog = h('dialog', { class: kind, 'aria-label': title });
    function close(result) {
      dialog.close();
      dialog.remove();
      resolve(result);
    }
    dialog.onclose = () => close();
    dialog.append(
      h('header', h('h2', title), iconButton('close', 'Close', () => close())),
      h('div.stack', content(close)),
    );
    document.body.append(dialog);
    dialog.showModal();
  });
}

/**
 * A form in a dialog, which stays open while `submit` fails. `submit` gets the form's data and a signal that the dialog
 * was dismissed. Resolves to its result or true, and to undefined if the dialog was dismissed.
 */
export async function ask({ title, content, action, danger, submit }) {
  const dismissed = new AbortController();
  const result = await openDialog(title, (close) => {
    const element = form(
      content,
      [button('Cancel', () => close()), h('button.button', { class: danger ? 'danger' : 'primary' }, action)],
      async (data) => close((await submit(data, dismissed.signal)) ?? true),
    );
    (element.querySelector('input, select, textarea') ?? element.querySelector('footer button')).autofocus = true;
    return element;
  });
  dismissed.abort();
  return result;
}

/** Asks before something that cannot be taken back. The focus starts on Cancel. */
export const confirmed = (title, consequence, action, submit) =>
  ask({ title, content: h('p', consequence), action, danger: true, submit });

export function closeDialogs() {
  for (const dialog of document.querySelectorAll('dialog')) dialog.close();
}
