// Starts the console: the sign-in page without a session, and otherwise the pages.
import { call, hasSession, onSessionEnd } from './api/admin.js';
import { showSignIn } from './shell/sign-in.js';
import { showShell } from './shell/shell.js';
import { applyTheme } from './shell/theme.js';

const ENDED = 'octavo-ended';

async function enter() {
  showShell(await call('self/show'));
}

// A reload drops all that the ended session had seen or begun.
onSessionEnd((reason) => {
  sessionStorage.setItem(ENDED, reason);
  location.reload();
});

applyTheme();
const ended = sessionStorage.getItem(ENDED) ?? '';
sessionStorage.removeItem(ENDED);
if (hasSession()) {
  enter().catch((failure) => showSignIn(failure.message, enter));
} else {
  showSignIn(ended, enter);
}
