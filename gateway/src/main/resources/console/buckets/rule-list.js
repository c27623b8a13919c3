// A setting that is a list of rules. The rules that it does not touch are written back as they are, whoever made them.
import { getSetting, putSetting } from '../api/buckets.js';
import { children, fromXml } from '../api/xml.js';
import { iconButton } from '../ui/controls.js';
import { confirmed } from '../ui/dialog.js';
import { h } from '../ui/dom.js';
import { settingRow } from './setting-row.js';

/** `describe` gets a rule's element, and `build` makes the content of one from the data of `fields`. */
export async function ruleList(context, { setting, root, element, title, describe, fields, build }) {
  const { bucket, mayChange, reload } = context;
  const read = async () => children(await getSetting(bucket, setting), element);
  const write = (rules) => putSetting(bucket, setting, rules.length > 0 ? { [root]: { [element]: rules } } : null);

  async function remove(rule) {
    const others = async () => (await read()).filter((other) => !other.isEqualNode(rule)).map(fromXml);
    if (await confirmed('Remove this rule?', describe(rule), 'Remove rule', async () => write(await others()))) await reload();
  }

  const rules = await read();
  const list = rules.length === 0 ? h('span.quiet', 'No rules') : h('ul.rules', rules.map((rule) =>
    h('li', h('span', describe(rule)), mayChange && iconButton('trash', 'Remove this rule', () => remove(rule)))));
  return settingRow(context, list, 'Add rule', () => ({
    title,
    content: fields(),
    action: 'Add rule',
    submit: async (data) => write([...(await read()).map(fromXml), build(data)]),
  }));
}
