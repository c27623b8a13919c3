// How the states of disks and nodes are shown.
import { badge } from '../ui/controls.js';

const STATES = {
  'in-service': ['In service', 'good'],
  rebuilding: ['Rebuilding', 'busy'],
  draining: ['Draining', 'warn'],
  'out-of-service': ['Out of service', 'bad'],
  drained: ['Drained', 'idle'],
  unused: ['Unused', 'idle'],
  up: ['Up', 'good'],
  slow: ['Slow', 'warn'],
  down: ['Down', 'bad'],
};

const of = (state) => STATES[state] ?? [state, 'idle'];

export const stateLabel = (state) => of(state)[0];
export const stateTone = (state) => of(state)[1];
export const stateBadge = (state) => badge(...of(state));

export const diskId = ({ node, path }) => `${node}:${path}`;

/** The paths' common folder says nothing about any one of them. */
export function shortPath(path, paths) {
  let start = path.slice(0, path.lastIndexOf('/') + 1);
  while (!paths.every((other) => other.startsWith(start))) start = start.replace(/[^/]*\/$/, '');
  return start.length > 1 ? path.slice(start.length) : path;
}
