// The console's addresses. They are fragments, so no key's name reaches a server's log by them.

export const bucketsHref = '#/buckets';
export const usersHref = '#/users';
export const userHref = (name) => `${usersHref}/${encodeURIComponent(name)}`;
export const settingsHref = (bucket) => `${objectsHref(bucket)}/settings`;

export function objectsHref(bucket, { folder, search, versions } = {}) {
  const query = String(new URLSearchParams(Object.entries({ folder, search, versions }).filter(([, value]) => value)));
  return `${bucketsHref}/${encodeURIComponent(bucket)}${query && `?${query}`}`;
}

export function currentRoute() {
  const [path, ...query] = location.hash.slice(2).split('?');
  const [section = '', name, view] = path.split('/');
  return { section, name: name && decodeURIComponent(name), view, query: new URLSearchParams(query.join('?')) };
}
