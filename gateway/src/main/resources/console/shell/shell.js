// The frame around the pages, and the choice of the page.
import { signOut } from '../api/admin.js';
import { bucketsPage } from '../buckets/list.js';
import { settingsPage } from '../buckets/settings.js';
import { overviewPage } from '../health/overview.js';
import { objectsPage } from '../objects/browser.js';
import { uploadTray } from '../objects/tray.js';
import { button, iconButton, notice, pageHead } from '../ui/controls.js';
import { closeDialogs } from '../ui/dialog.js';
import { fill, h } from '../ui/dom.js';
import { icon } from '../ui/icons.js';
import { usersPage } from '../users/list.js';
import { userPage } from '../users/user.js';
import { brand } from './brand.js';
import { bucketsHref, currentRoute, usersHref } from './routes.js';
import { switchTheme } from './theme.js';

const SECTIONS = [
  { href: '#/', label: 'Overview', symbol: 'pulse', rootOnly: true },
  { href: bucketsHref, label: 'Buckets', symbol: 'bucket' },
  { href: usersHref, label: 'Users and keys', symbol: 'key', rootOnly: true },
];

/** A page is an async function of { self, name, query, signal, reload }. The signal says that it has been left. */
function pageFor({ section, name, view }, self) {
  if (section === 'buckets' && name) return [bucketsHref, view === 'settings' ? settingsPage : objectsPage];
  if (section === 'buckets' || !self.root) return [bucketsHref, bucketsPage];
  if (section === 'users') return [usersHref, name ? userPage : usersPage];
  return ['#/', overviewPage];
}

export function showShell(self) {
  const main = h('main.page');
  const links = SECTIONS.filter((section) => self.root || !section.rootOnly)
    .map(({ href, label, symbol }) => h('a', { href }, icon(symbol), label));
  const focusPage = () => main.querySelector('h1')?.focus({ preventScroll: true });
  let visit = new AbortController();

  async function show() {
    visit.abort();
    visit = new AbortController();
    const { signal } = visit;
    main.ariaBusy = 'true';
    let content;
    try {
      const route = currentRoute();
      const [current, page] = pageFor(route, self);
      for (const link of links) link.ariaCurrent = link.getAttribute('href') === current ? 'page' : null;
      content = await page({ ...route, self, signal, reload: show });
    } catch (failure) {
      content = [pageHead('This page cannot be shown', button('Try again', show)), notice('bad', failure.message)];
    }
    if (signal.aborted) return;
    fill(main, content).ariaBusy = null;
    document.title = `${main.querySelector('h1').textContent} · Octavo`;
    focusPage();
  }

  fill(document.body,
    button('Skip to the page', focusPage, { kind: 'skip' }),
    h('aside.sidebar',
      brand(),
      h('nav', { 'aria-label': 'Sections' }, links),
      h('div.account',
        h('span.who', { title: self.accessKey }, icon('user'), h('span', self.name)),
        iconButton('theme', 'Switch between light and dark', switchTheme),
        iconButton('leave', 'Sign out', signOut))),
    main,
    uploadTray);
  addEventListener('hashchange', () => {
    closeDialogs();
    scrollTo(0, 0);
    show();
  });
  addEventListener('keydown', focusSearch);
  // A file that is dropped beside the mark must not replace the console.
  for (const type of ['dragover', 'drop']) addEventListener(type, (event) => event.preventDefault());
  show();
}

function focusSearch(event) {
  const search = document.querySelector('main input[type=search]');
  if (event.key === '/' && search && !event.target.closest('input:not([type=checkbox]), textarea, dialog')) {
    event.preventDefault();
    search.focus();
  }
}
