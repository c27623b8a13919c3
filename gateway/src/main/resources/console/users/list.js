import { call } from '../api/admin.js';
import { userHref } from '../shell/routes.js';
import { badge, button, empty, pageHead, table } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { filtered } from '../ui/filtered.js';
import { icon } from '../ui/icons.js';
import { describeAccess } from './access.js';
import { newUser } from './new-user.js';

export async function usersPage({ self }) {
  const { users } = await call('user/list');
  return [
    pageHead('Users and keys', button('New user', () => newUser(self), { kind: 'primary', symbol: 'plus' })),
    users.length === 0
      ? h('section.card', empty('key', 'Only root has a key', h('p', 'Give each app and each person a user, limited to the buckets that it needs.')))
      : filtered('Filter users', users, row, (rows) => table(['Name', 'Access', ['Keys', 'amount wide']], rows)),
  ];
}

const row = (user) =>
  h('tr',
    h('td.name', h('a', { href: userHref(user.name) }, icon('user'), h('span', user.name), !user.enabled && badge('Disabled', 'bad'))),
    h('td', describeAccess(user)),
    h('td.amount.wide', user.accessKeys.length));
