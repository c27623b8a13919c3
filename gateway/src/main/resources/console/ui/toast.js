// Short messages in a corner, which a screen reader announces too.
import { h } from './dom.js';
import { icon } from './icons.js';

const region = h('div.toasts', { role: 'status', popover: 'manual' });

export const toast = (message) => show(h('p.toast', icon('check'), message), 4000);

export function toastFailure(failure) {
  if (failure.name !== 'AbortError') show(h('p.toast.bad', icon('alert'), failure.message), 10000);
}

function show(message, millis) {
  region.append(message);
  // Shown anew, it comes above any dialog that has opened since.
  document.body.append(region);
  region.showPopover();
  setTimeout(() => message.remove(), millis);
}
