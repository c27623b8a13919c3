// Line icons on a grid of 24.
import { svg } from './dom.js';

const PATHS = {
  alert: 'M12 4 2.5 20h19zM12 10v4.5M12 17.2v.3',
  bucket: 'M4 6.5C4 5 7.5 4 12 4s8 1 8 2.5S16.5 9 12 9 4 8 4 6.5zM4 6.5 6 18c.2 1.2 3 2 6 2s5.8-.8 6-2l2-11.5',
  check: 'm5 12.5 4.5 4.5L19 7.5',
  close: 'm6 6 12 12M18 6 6 18',
  copy: 'M9 9h11v11H9zM5 15H4V4h11v1',
  disk: 'M3 14l3-9h12l3 9v5H3zM3 14h18M17 16.5h1',
  download: 'M12 4v11m-5-5 5 5 5-5M4 20h16',
  file: 'M6 3h8l5 5v13H6zM14 3v5h5',
  folder: 'M3 5h7l2 3h9v11H3z',
  key: 'M12 12a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0h9v4M17 12v3',
  leave: 'M10 4H4v16h6M9 12h12m-4-4 4 4-4 4',
  link: 'M10 14l4-4M11 7l2-2a4.2 4.2 0 0 1 6 6l-2 2M13 17l-2 2a4.2 4.2 0 0 1-6-6l2-2',
  next: 'm9 5 7 7-7 7',
  node: 'M4 4h16v7H4zM4 13h16v7H4zM7.5 7.5h1M7.5 16.5h1',
  plus: 'M12 5v14M5 12h14',
  previous: 'm15 5-7 7 7 7',
  pulse: 'M3 12h4l3-7 4 14 3-7h4',
  refresh: 'M20 4v5h-5M19.5 9a8 8 0 1 0 .3 5',
  restore: 'M4 4v5h5M4.5 9a8 8 0 1 1-.3 5',
  search: 'M17 10.5a6.5 6.5 0 1 1-13 0 6.5 6.5 0 0 1 13 0zM15.5 15.5 20 20',
  theme: 'M20 14.5A8.5 8.5 0 1 1 9.5 4 7 7 0 0 0 20 14.5z',
  trash: 'M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13M10 11v5M14 11v5',
  upload: 'M12 16V5m-5 5 5-5 5 5M4 20h16',
  user: 'M16 8a4 4 0 1 1-8 0 4 4 0 0 1 8 0zM4.5 20c.8-3.3 3.7-5 7.5-5s6.7 1.7 7.5 5',
};

export const icon = (name) =>
  svg('svg.icon', { viewBox: '0 0 24 24', 'aria-hidden': 'true' }, svg('path', { d: PATHS[name] }));
