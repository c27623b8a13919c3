// Shows and edits the tags of a bucket or an object.
import { getTags, putTags } from '../api/tags.js';
import { button, field, iconButton, input, loaded } from './controls.js';
import { ask } from './dialog.js';
import { h } from './dom.js';

export const tagEditor = (target, mayChange) =>
  loaded(async (reload) => {
    const tags = await getTags(target);
    const without = async (key) => (await getTags(target)).filter((tag) => tag.Key !== key);

    async function add() {
      await ask({
        title: 'Add a tag',
        content: [field('Name', input('name', { required: true })), field('Value', input('value'))],
        action: 'Add',
        submit: async (data) =>
          putTags(target, [...(await without(data.get('name'))), { Key: data.get('name'), Value: data.get('value') }]),
      });
      await reload();
    }

    async function remove(key) {
      await putTags(target, await without(key));
      await reload();
    }

    return h('div.chips',
      tags.map(({ Key, Value }) =>
        h('span.chip', h('span', h('b', Key), ' ', Value), mayChange && iconButton('close', `Remove the tag ${Key}`, () => remove(Key)))),
      mayChange ? button('Add tag', add, { symbol: 'plus' }) : tags.length === 0 && h('span.quiet', 'None'));
  });
