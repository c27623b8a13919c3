// S3 requests, made through the admin API with the session's key.
import { ApiError, ROOT, TOKEN, endSession, token, unreachable } from './admin.js';
import { crc32 } from './crc32.js';
import { text } from './xml.js';

/** The slashes are escaped too, or the browser would resolve a key such as "a/../b". */
function url({ bucket = '', key = '', query = {} }) {
  const parameters = new URLSearchParams(Object.entries(query).filter(([, value]) => value != null));
  return `${ROOT}s3/${encodeURIComponent(key ? `${bucket}/${key}` : bucket)}?${parameters}`;
}

export const downloadUrl = ({ bucket, key, version }) =>
  url({ bucket, key, query: { versionId: version, [TOKEN]: token() } });

/**
 * Resolves to the finished XMLHttpRequest, which unlike fetch reports an upload's progress. A body is text or bytes, and
 * is sent with its checksum.
 */
export function s3(method, request) {
  const { headers = {}, body, responseType = '', signal, onProgress } = request;
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const xhr = new XMLHttpRequest();
    const bytes = typeof body === 'string' ? new TextEncoder().encode(body) : body;
    const checksum = bytes && { 'x-amz-checksum-crc32': crc32(bytes) };
    const abort = () => xhr.abort();
    xhr.open(method, url(request));
    xhr.responseType = responseType;
    for (const [name, value] of Object.entries({ [TOKEN]: token(), ...checksum, ...headers })) {
      if (value) xhr.setRequestHeader(name, value);
    }
    if (onProgress) xhr.upload.onprogress = (event) => onProgress(event.loaded);
    xhr.onload = () => (xhr.status < 300 ? resolve(xhr) : reject(refusal(xhr)));
    xhr.onerror = () => reject(unreachable());
    xhr.onabort = () => reject(signal?.reason ?? unreachable());
    xhr.onloadend = () => signal?.removeEventListener('abort', abort);
    signal?.addEventListener('abort', abort);
    xhr.send(bytes);
  });
}

export const s3Xml = async (method, request) => (await s3(method, request)).responseXML.documentElement;

/** For `catch`: turns the answer that something is not there into a value. */
export const ifAbsent = (value) => (failure) => {
  if (failure.status !== 404 || failure.code === 'NoSuchBucket') throw failure;
  return value;
};

function refusal(xhr) {
  if (xhr.status === 401) endSession('Your session has ended. Sign in again.');
  const error = xhr.responseType === '' && xhr.responseText ? xhr.responseXML?.documentElement : null;
  if (error) return new ApiError(xhr.status, text(error, 'Message'), text(error, 'Code'));
  const known = { 403: 'This key may not read it.', 404: 'It is not there any more.' };
  return new ApiError(xhr.status, known[xhr.status] ?? `The server answers HTTP ${xhr.status}.`);
}
