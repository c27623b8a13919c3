// Makes a user, and shows a new key the one time that its secret can be seen.
import { call } from '../api/admin.js';
import { userHref } from '../shell/routes.js';
import { button, copyable, field, input, notice } from '../ui/controls.js';
import { ask, openDialog } from '../ui/dialog.js';
import { h } from '../ui/dom.js';
import { accessFields, chosenPolicy } from './access.js';

export async function newUser(self) {
  const key = await ask({
    title: 'New user',
    content: [field('Name', input('name', { required: true, placeholder: 'backup' }), 'Of the app or the person that gets the key.'), await accessFields()],
    action: 'Create user and key',
    submit: async (data) => call('user/add', { name: data.get('name').trim(), policy: await chosenPolicy(data) }),
  });
  if (key) {
    await showKey(key, self);
    location.assign(userHref(key.name));
  }
}

export const showKey = ({ name, accessKey, secretKey }, { endpoint }) =>
  openDialog(`The key of ${name}`, (close) => [
    notice('warn', 'Copy the secret key now. It is not shown again.'),
    copyable('Endpoint', endpoint),
    copyable('Access key', accessKey),
    copyable('Secret key', secretKey),
    copyable('For the aws cli and the SDKs', [
      `export AWS_ACCESS_KEY_ID=${accessKey}`,
      `export AWS_SECRET_ACCESS_KEY=${secretKey}`,
      `aws --endpoint-url ${endpoint} s3 ls`,
    ].join('\n')),
    h('footer', button('I have copied it', () => close(), { kind: 'primary' })),
  ]);
