// The page for a browser without a session.
import { fetchStatus, signIn } from '../api/admin.js';
import { field, form, input, notice } from '../ui/controls.js';
import { fill, h } from '../ui/dom.js';
import { brand } from './brand.js';

export function showSignIn(message, enter) {
  const hint = h('p.quiet');
  const fields = [
    field('Access key', input('accessKey', { required: true, autocomplete: 'username' })),
    field('Secret key', input('secretKey', { required: true, type: 'password', autocomplete: 'current-password' })),
  ];
  async function submit(data) {
    await signIn(data.get('accessKey').trim(), data.get('secretKey').trim());
    await enter();
  }
  document.title = 'Sign in · Octavo';
  fill(document.body,
    h('main.sign-in',
      brand(),
      h('section.card',
        h('h1', 'Sign in'),
        message && notice('warn', message),
        !isSecureContext && notice('warn', 'This connection is not encrypted, so others on the network could read your key. Use the server’s --admin-tls-address, or an SSH tunnel.'),
        form(fields, h('button.button.primary', 'Sign in'), submit)),
      hint));
  document.querySelector('input').focus();
  fetchStatus().then((status) => fill(hint, whereIsTheKey(status)), (failure) => fill(hint, failure.message));
}

function whereIsTheKey({ health, keyFile, problems }) {
  if (health === 'unavailable') return `The store is unavailable: ${problems.join('; ')}.`;
  return keyFile
    ? ['New here? The server printed the root key at its first start, and keeps it in ', h('code', keyFile), '.']
    : ['New here? The root key is what the server was given in ', h('code', 'OCTAVO_ACCESS_KEY'), ' and ', h('code', 'OCTAVO_SECRET_KEY'), '.'];
}
