// The calls of the admin API, and the session that they are made in. URLs are relative, so a proxy may add a path.
export const ROOT = 'admin/v1/';
export const TOKEN = 'x-octavo-token';

let sessionEnded = () => {};

/** A refusal by the server, or with status 0 no answer at all. */
export class ApiError extends Error {
  constructor(status, message, code = '') {
    super(message);
    this.status = status;
    this.code = code;
  }
}

export const unreachable = () => new ApiError(0, 'The server does not answer.');
export const token = () => localStorage.getItem(TOKEN) ?? '';
export const hasSession = () => token() !== '';

export function onSessionEnd(listener) {
  sessionEnded = listener;
  addEventListener('storage', (event) => {
    if (event.key === TOKEN) listener('');
  });
}

export function endSession(reason) {
  if (hasSession()) {
    localStorage.removeItem(TOKEN);
    sessionEnded(reason);
  }
}

export async function call(name, request = {}) {
  return send(ROOT + name, {
    method: 'POST',
    headers: { 'content-type': 'application/json', [TOKEN]: token() },
    body: JSON.stringify(request),
  });
}

export const fetchStatus = () => send('health/status', {});

export async function signIn(accessKey, secretKey) {
  localStorage.setItem(TOKEN, (await call('sign-in', { accessKey, secretKey })).token);
}

export async function signOut() {
  await call('sign-out');
  endSession('');
}

async function send(url, options) {
  const response = await fetch(url, options).catch(() => {
    throw unreachable();
  });
  if (response.ok) return response.json();
  const { error } = await response.json().catch(() => ({ error: `The server answers HTTP ${response.status}.` }));
  if (response.status === 401) endSession('Your session has ended. Sign in again.');
  throw new ApiError(response.status, error);
}
