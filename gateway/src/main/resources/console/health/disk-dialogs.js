// Adding, replacing, draining and scrubbing disks, on any node.
import { call } from '../api/admin.js';
import { button, choice, facts, field, input, notice, select } from '../ui/controls.js';
import { ask, confirmed, openDialog } from '../ui/dialog.js';
import { h } from '../ui/dom.js';
import { bytes, capitalized, count } from '../ui/format.js';
import { toast } from '../ui/toast.js';
import { stateBadge } from './states.js';

export async function diskDialog(disk, status) {
  const node = status.nodes.find(({ id }) => id === disk.node);
  const serves = disk.capacityBytes > 0;
  const chosen = await openDialog('Disk', (close) => [
    facts([
      ['Path', h('code', disk.path)],
      ['Node', node && `${node.id} at ${node.address}`],
      ['State', stateBadge(disk.state)],
      ['Member of', count(disk.slots, 'group')],
      ['Used', serves && bytes(disk.usedBytes)],
      ['Free', serves && bytes(disk.freeBytes)],
    ]),
    status.problems.filter((problem) => problem.startsWith(`${disk.path} ${node ? `on node ${node.id} ` : ''}`))
      .map((problem) => notice('warn', capitalized(problem))),
    disk.state === 'drained' && h('p', 'The store needs nothing on it, so it can be taken out.'),
    node?.state === 'down'
      ? h('p.quiet', 'Bring its node back, and it heals by itself. If the machine is lost, start a new one on empty disks at the same address, or drain the node.')
      : h('footer', actionsFor(disk).map(([label, action, kind]) => button(label, () => close(action), { kind }))),
  ]);
  await chosen?.(disk, status);
}

function actionsFor({ state }) {
  if (state === 'draining') return [['Keep it', keepDisk]];
  if (state === 'unused' || state === 'drained') return [['Add to the store', (disk, status) => addDisk(status, disk)]];
  return [['Drain', drainDisk], ['Replace', replaceDisk, 'primary']];
}

const pathField = (label, value, hint) =>
  field(label, input('path', { required: true, pattern: '/.*', title: 'An absolute path', placeholder: '/mnt/disk9', value }), hint);

const formatChoice = () =>
  choice('Erase the new disk first', 'For a device or a file that is not blank. All that is on it is lost.', { name: 'format' });

function nodeField({ nodes }, chosen) {
  const options = nodes.filter(({ state }) => state !== 'down').map(({ id, address }) => [id, `${id} at ${address}`]);
  return options.length > 0 && field('Node', select('node', options, chosen ?? nodes.find((node) => node.self)?.id));
}

export const addDisk = (status, { path, node } = {}) =>
  ask({
    title: 'Add a disk',
    content: [
      h('p', 'It takes its share of the data while the store serves.'),
      nodeField(status, node),
      pathField('Path', path, `An empty folder, a block device or a file on ${status.nodes.length > 0 ? 'that node' : 'the server'}.`),
      formatChoice(),
    ],
    action: 'Add disk',
    submit: (data) =>
      begin('disks/add', { node: Number(data.get('node')) || null, path: data.get('path'), format: data.has('format') }, 'The disk has been added'),
  });

function replaceDisk(disk, { nodes }) {
  const dead = disk.state === 'out-of-service';
  return ask({
    title: 'Replace a disk',
    content: [
      h('p', dead ? ['What was on ', h('code', disk.path), ' is rebuilt from the other disks.']
        : ['The data on ', h('code', disk.path), ' moves to the new disk with its full redundancy. Take the old one out once it shows as drained.']),
      pathField('Path of the new disk', dead && disk.path,
        `An empty folder, a block device or a file on ${nodes.length > 0 ? `node ${disk.node}` : 'the server'}.${dead ? ' Keep the path if the new disk is mounted where the old one was.' : ''}`),
      formatChoice(),
    ],
    action: 'Replace disk',
    submit: (data) =>
      begin('disks/replace', { node: disk.node, path: disk.path, newPath: data.get('path'), format: data.has('format') }, 'The new disk is being filled'),
  });
}

const drainDisk = ({ node, path }) =>
  confirmed('Drain this disk?', ['All that ', h('code', path), ' holds moves to the other disks, and the store gets smaller.'], 'Drain disk',
    () => begin('disks/drain', { node, path }, 'The disk is draining'));

const keepDisk = ({ node, path }) =>
  ask({
    title: 'Keep this disk?',
    content: h('p', 'The draining stops, and it takes its share of the data again.'),
    action: 'Keep it',
    submit: () => begin('disks/add', { node, path }, 'The disk stays'),
  });

/** The disks that the next better species needs. Whether they are spread well enough is for the server to say. */
const DISKS_FOR_BETTER = { none: 3, 'mirror-3': 4, 'block-2-1': 8 };

export const mayGrowStronger = ({ erasure, disks }) =>
  erasure.length === 1 && disks.filter(({ state }) => state === 'in-service').length >= DISKS_FOR_BETTER[erasure[0]];

export const reencode = ({ erasure }) =>
  ask({
    title: 'Re-encode all data?',
    content: h('p', `The store has more disks than ${erasure[0]} needs. All data moves to the best code that they allow, while the store serves. An upload that is under way may have to be repeated.`),
    action: 'Re-encode',
    submit: () => begin('disks/reencode', {}, 'The re-encoding has begun'),
  });

export const scrub = () =>
  ask({
    title: 'Scrub all disks?',
    content: h('p', 'Every block is read, and what is damaged is repaired. The store goes on serving.'),
    action: 'Start scrub',
    submit: () => begin('scrub/start', {}, 'The scrub has begun'),
  });

export async function begin(name, request, message) {
  await call(name, request);
  toast(message);
}
