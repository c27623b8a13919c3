// Adding, draining and removing the nodes of a cluster.
import { call } from '../api/admin.js';
import { button, facts, field, input, loaded, notice } from '../ui/controls.js';
import { ask, confirmed, openDialog } from '../ui/dialog.js';
import { h } from '../ui/dom.js';
import { capitalized, count } from '../ui/format.js';
import { begin } from './disk-dialogs.js';
import { stateBadge } from './states.js';

export async function nodeDialog(node, status) {
  const chosen = await openDialog(`Node ${node.id}`, (close) => [
    facts([
      ['Address', h('code', node.address)],
      ['Zone', node.zone],
      ['State', stateBadge(node.state)],
      ['Coordinator', node.leader ? 'Leads' : node.voter && 'Votes'],
      ['Serves', count(status.tablets.filter((tablet) => tablet.node === node.id).length, 'tablet')],
    ]),
    node.state !== 'down' && loaded(() => mayStop(node)),
    h('footer', actionsFor(node).map(([label, action]) => button(label, () => close(action)))),
  ]);
  await chosen?.(node);
}

function actionsFor({ state }) {
  const keep = ['Keep it', (node) => addNode(node.address)];
  if (state === 'drained') return [keep, ['Remove', removeNode]];
  return state === 'draining' ? [keep] : [['Drain', drainNode]];
}

async function mayStop({ address }) {
  const { safe, objections } = await call('nodes/can-stop', { nodes: [address] });
  return safe
    ? h('p', 'It can be stopped now, and the cluster goes on serving.')
    : notice('warn', h('b', 'Do not stop it now.'), h('ul', objections.map((reason) => h('li', capitalized(reason)))));
}

export const addNode = (value) =>
  ask({
    title: 'Add a node',
    content: [
      h('p', 'Start it first, with the cluster’s secret and with ', h('code', '--peers'), ' naming any member.'),
      field('Its cluster address', input('node', { required: true, placeholder: 'HOST:PORT', value })),
    ],
    action: 'Add node',
    submit: (data) => begin('nodes/add', { node: data.get('node').trim() }, 'The node is joining'),
  });

const drainNode = ({ id, address }) =>
  confirmed(`Drain node ${id}?`, 'All that it holds moves to the other nodes.', 'Drain node',
    () => begin('nodes/drain', { node: address }, 'The node is draining'));

const removeNode = ({ id, address }) =>
  confirmed(`Remove node ${id}?`, 'It leaves the cluster for good.', 'Remove node',
    () => begin('nodes/remove', { node: address }, 'The node has been removed'));
