// Adding, replacing, draining and scrubbing disks.
import { call } from '../api/admin.js';
import { button, choice, facts, field, input, notice } from '../ui/controls.js';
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
    node && !node.self
      ? h('p.quiet', `A disk is changed in the console of its own node. Open that of node ${node.id}.`)
      : h('footer', actionsFor(disk).map(([label, action, kind]) => button(label, () => close(action), { kind }))),
  ]);
  await chosen?.(disk, status);
}

function actionsFor({ state }) {
  if (state === 'draining') return [['Keep it', keepDisk]];
  if (state === 'unused' || state === 'drained') return [['Add to the store', (disk, status) => addDisk(status, disk.path)]];
  return [['Drain', drainDisk], ['Replace', replaceDisk, 'primary']];
}

const pathField = (label, value, hint) =>
  field(label, input('path', { required: true, pattern: '/.*', title: 'An absolute path', placeholder: '/mnt/disk9', value }), hint);

const formatChoice = () =>
  choice('Erase what it holds', 'For a device or a file that is not blank. All that is on it is lost.', { name: 'format' });

export const addDisk = (status, path) =>
  ask({
    title: 'Add a disk',
    content: [
      h('p', 'It takes its share of the data while the store serves.'),
      pathField('Path', path, `An empty folder, a block device or a file on ${status.nodes.length > 0 ? 'this node' : 'the server'}.`),
      formatChoice(),
    ],
    action: 'Add disk',
    submit: (data) => begin('disks/add', { path: data.get('path'), format: data.has('format') }, 'The disk has been added'),
  });

function replaceDisk(disk) {
  const dead = disk.state === 'out-of-service';
  return ask({
    title: 'Replace a disk',
    content: [
      h('p', dead ? ['What was on ', h('code', disk.path), ' is rebuilt from the other disks.']
        : ['The data on ', h('code', disk.path), ' moves to the new disk with its full redundancy. Take the old one out once it shows as drained.']),
      pathField('Path of the new disk', dead && disk.path,
        `An empty folder, a block device or a file on the server.${dead ? ' Keep the path if the new disk is mounted where the old one was.' : ''}`),
      formatChoice(),
    ],
    action: 'Replace disk',
    submit: (data) =>
      begin('disks/replace', { path: disk.path, newPath: data.get('path'), format: data.has('format') }, 'The new disk is being filled'),
  });
}

const drainDisk = ({ path }) =>
  confirmed('Drain this disk?', ['All that ', h('code', path), ' holds moves to the other disks, and the store gets smaller.'], 'Drain disk',
    () => begin('disks/drain', { path }, 'The disk is draining'));

const keepDisk = ({ path }) =>
  ask({
    title: 'Keep this disk?',
    content: h('p', 'The draining stops, and it takes its share of the data again.'),
    action: 'Keep it',
    submit: () => begin('disks/add', { path }, 'The disk stays'),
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
