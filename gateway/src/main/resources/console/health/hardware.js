// The picture of nodes, disks and groups. Pointing at a disk marks its groups, and at a group its disks.
import { badge, button, card } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { bytes, count } from '../ui/format.js';
import { icon } from '../ui/icons.js';
import { addDisk, diskDialog, mayGrowStronger, reencode, scrub } from './disk-dialogs.js';
import { addNode, nodeDialog } from './node-dialogs.js';
import { diskId, shortPath, stateBadge, stateLabel, stateTone } from './states.js';

const GROUPS_SHOWN_MAX = 256;
const SLIM_NODE_DISKS_MAX = 4;

export function hardware(view) {
  const { status, refresh } = view;
  const cluster = status.nodes.length > 0;
  const actions = [
    button(status.scrub.running ? 'Scrubbing…' : 'Scrub', () => scrub().then(refresh), { disabled: status.scrub.running }),
    mayGrowStronger(status) && button('Re-encode', () => reencode(status).then(refresh)),
    button('Add disk', () => addDisk(status).then(refresh), { symbol: 'plus' }),
    cluster && button('Add node', () => addNode().then(refresh), { symbol: 'plus' }),
  ];
  return card(cluster ? 'Nodes and disks' : 'Disks', actions,
    cluster ? nodeBoxes(view) : diskTiles(status.disks, view),
    status.sharesDevice && h('small', 'Some of these disks are folders on one device. That guards against corruption, but not against losing the device.'),
    view.layout && groups(view));
}

function nodeBoxes(view) {
  const disks = Map.groupBy(view.status.disks, (disk) => disk.node);
  const nodes = view.status.nodes.toSorted((a, b) => a.zone.localeCompare(b.zone));
  const slim = [...disks.values()].every((each) => each.length <= SLIM_NODE_DISKS_MAX);
  return h('div.nodes', { class: slim && 'slim' }, nodes.map((node) => nodeBox(node, disks.get(node.id) ?? [], view)));
}

function nodeBox(node, disks, view) {
  const { status, refresh } = view;
  const notes = [node.address, node.zone && `zone ${node.zone}`, node.self && 'this node'];
  return h('div.node', { role: 'group', 'aria-label': `Node ${node.id}` },
    h('button.node-head', { onclick: () => nodeDialog(node, status).then(refresh) },
      icon('node'), h('b', `Node ${node.id}`), stateBadge(node.state), h('small', notes.filter(Boolean).join(' · '))),
    diskTiles(disks, view, node));
}

const pointing = (point, name, value) => {
  const [on, off] = [() => point({ [name]: value }), () => point({ [name]: null })];
  return { onpointerenter: on, onfocus: on, onpointerleave: off, onblur: off };
};

function diskTiles(disks, { status, layout, pointed, point, refresh }, node) {
  const paths = disks.map((disk) => disk.path);
  const marked = layout?.groups.find((group) => group.id === pointed.group)?.members.map(diskId);
  return h('div.disks', disks.map((disk) => {
    const size = disk.usedBytes + disk.freeBytes;
    return h('button.disk', {
      class: `${stateTone(disk.state)} ${marked?.includes(diskId(disk)) ? 'marked' : ''}`,
      title: disk.path,
      onclick: () => diskDialog(disk, status).then(refresh),
      ...pointing(point, 'disk', diskId(disk)),
    },
    h('span.disk-name', icon('disk'), h('b', shortPath(disk.path, paths))),
    h('span.disk-state', { class: disk.state === 'in-service' && 'unseen' }, stateLabel(disk.state)),
    size > 0 && h('progress', { value: disk.usedBytes, max: size, 'aria-hidden': 'true' }),
    h('small', size > 0 ? `${bytes(disk.usedBytes)} used` : idleNote(disk, layout, node)));
  }));
}

function idleNote(disk, layout, node) {
  if (disk.slots === 0) return 'Holds nothing';
  if (node?.state === 'down') return 'Node is down';
  const isMember = !layout || layout.groups.some((group) => group.members.some((member) => diskId(member) === diskId(disk)));
  return isMember ? 'Replace it…' : 'Being replaced';
}

function groups({ status, layout, pointed, point }) {
  const states = new Map(status.disks.map((disk) => [diskId(disk), disk.state]));
  const toneOf = (group, member) => {
    const state = states.get(diskId(member));
    return state === 'out-of-service' ? 'bad' : state === 'rebuilding' && group.rebuilding ? 'busy' : 'good';
  };
  const lacking = (group) => group.members.filter((member) => toneOf(group, member) !== 'good').length;
  const hurt = layout.groups.filter((group) => lacking(group) > 0).length;
  const shown = layout.groups.length > GROUPS_SHOWN_MAX
    ? layout.groups.toSorted((a, b) => lacking(b) - lacking(a)).slice(0, GROUPS_SHOWN_MAX)
    : layout.groups;

  function sheet(group) {
    const label = `Group ${group.id}, ${group.species}: ${group.members.length - lacking(group)} of ${group.members.length} members whole`;
    return h('span.group', { role: 'img', 'aria-label': label, title: label, 'data-members': group.members.length, ...pointing(point, 'group', group.id) },
      group.members.map((member) => h('i', { class: `${toneOf(group, member)} ${diskId(member) === pointed.disk ? 'marked' : ''}` })));
  }

  return h('div.groups',
    h('div', h('h3', count(layout.groups.length, 'group'), hurt > 0 && badge(`${hurt} not whole`, 'warn')),
      h('small', `Data is spread over a group. A square is one of its disks.${shown.length < layout.groups.length ? ` The worst ${shown.length} are shown.` : ''}`)),
    h('div.sheets', shown.map(sheet)));
}
