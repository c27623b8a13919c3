// One user: its keys, its access, and whether it may come in at all.
import { call } from '../api/admin.js';
import { usersHref } from '../shell/routes.js';
import { button, card, facts, notice, pageHead } from '../ui/controls.js';
import { ask, confirmed } from '../ui/dialog.js';
import { h } from '../ui/dom.js';
import { prettyJson } from '../ui/format.js';
import { accessFields, chosenPolicy, describeAccess } from './access.js';
import { showKey } from './new-user.js';

export async function userPage({ name, self, reload }) {
  const user = await call('user/show', { name });
  const reloading = (action) => async () => (await action()) && reload();
  const setEnabled = (enabled) => call('user/enable', { name, enabled });

  async function addKey() {
    await showKey(await call('user/rotate', { name, keepOld: true }), self);
    await reload();
  }

  const revoke = (accessKey) =>
    confirmed('Revoke this key?', ['Whatever uses ', h('code', accessKey), ' is shut out at once, and the links made with it end.'], 'Revoke key',
      () => call('user/revoke', { name, accessKey }));

  const disable = () =>
    confirmed(`Disable ${name}?`, 'Its keys, sessions and links stop working until it is enabled again.', 'Disable user', () => setEnabled(false));

  const remove = () =>
    confirmed(`Remove ${name}?`, 'Its keys end for good. The objects that it has written stay.', 'Remove user', async () => {
      await call('user/remove', { name });
      location.assign(usersHref);
    });

  const changeAccess = async () =>
    ask({
      title: `Access of ${name}`,
      content: await accessFields(user),
      action: 'Save',
      submit: async (data) => call('user/attach', { name, policy: await chosenPolicy(data) }),
    });

  return [
    h('div', h('a.back', { href: usersHref }, 'Users and keys'),
      pageHead(name,
        user.enabled ? button('Disable', reloading(disable)) : button('Enable', reloading(() => setEnabled(true))),
        button('Remove', remove, { kind: 'risky' }))),
    !user.enabled && notice('warn', 'This user is disabled, so none of its keys works.'),
    card('Keys', button('Add key', addKey, { symbol: 'plus' }),
      user.accessKeys.length === 0 ? h('p.quiet', 'It has none.') : h('ul.rules', user.accessKeys.map((key) =>
        h('li', h('code', key), button('Revoke', reloading(() => revoke(key)), { kind: 'risky', 'aria-label': `Revoke ${key}` })))),
      h('small', 'To change a key without a pause, add one, give it to the app, and then revoke the old one.')),
    card('Access', button('Change', reloading(changeAccess)),
      h('p', describeAccess(user), '.'),
      user.policy !== null && h('details', { open: user.scope === null }, h('summary', 'Policy'), h('pre', { tabindex: 0 }, prettyJson(user.policy)))),
    card('Identity', null, facts([['Id', h('code', user.id)], ['Display name', user.displayName], ['Email', user.email]])),
  ];
}
