// Listing, describing, deleting and restoring objects. A target is { bucket, key, version? }.
import { ApiError } from './admin.js';
import { s3, s3Xml } from './s3.js';
import { children, fitsXml, text, toXml } from './xml.js';

const BATCH_MAX = 1000;
const ENCRYPTION = ['x-amz-server-side-encryption', 'x-amz-server-side-encryption-aws-kms-key-id'];

const decoded = (element, name) => decodeURIComponent(text(element, name));

/**
 * One page, folders first. Its `next` is the `after` of the following page, or null. The cost does not depend on how many
 * keys the bucket has.
 */
export async function listPage({ bucket, prefix, versions, after, size, delimiter = '/', signal }) {
  const kind = versions ? { versions: '' } : { 'list-type': 2 };
  const query = { ...kind, ...after, prefix, delimiter, 'max-keys': size, 'encoding-type': 'url' };
  const page = await s3Xml('GET', { bucket, query, signal });
  const folders = children(page, 'CommonPrefixes').map((item) => ({ bucket, key: decoded(item, 'Prefix'), folder: true }));
  const objects = [...page.children]
    .filter((item) => ['Contents', 'Version', 'DeleteMarker'].includes(item.localName))
    .map((item) => ({
      bucket,
      key: decoded(item, 'Key'),
      size: Number(text(item, 'Size')),
      modified: text(item, 'LastModified'),
      version: versions ? text(item, 'VersionId') : null,
      latest: text(item, 'IsLatest') !== 'false',
      marker: item.localName === 'DeleteMarker',
    }));
  const next = versions
    ? { 'key-marker': decoded(page, 'NextKeyMarker'), 'version-id-marker': text(page, 'NextVersionIdMarker') }
    : { 'continuation-token': text(page, 'NextContinuationToken') };
  return { entries: [...folders, ...objects], next: text(page, 'IsTruncated') === 'true' ? next : null };
}

/** The object's headers, as a map from lower-case names. */
export async function headObject({ bucket, key, version }, signal) {
  const answer = await s3('HEAD', { bucket, key, query: { versionId: version }, signal });
  const lines = answer.getAllResponseHeaders().trim().split('\r\n');
  return new Map(lines.map((line) => [line.slice(0, line.indexOf(':')), line.slice(line.indexOf(':') + 1).trim()]));
}

export async function readObject({ bucket, key, version }, length) {
  const headers = { range: `bytes=0-${length - 1}` };
  return (await s3('GET', { bucket, key, query: { versionId: version }, headers, responseType: 'arraybuffer' })).response;
}

/** Makes a copy of an old version the latest. A copy is encrypted only if it is asked to be. */
export async function restoreVersion({ bucket, key, version }) {
  const old = await headObject({ bucket, key, version });
  const encryption = Object.fromEntries(ENCRYPTION.map((name) => [name, old.get(name)]));
  const source = `${bucket}/${encodeURIComponent(key)}?versionId=${encodeURIComponent(version)}`;
  return s3('PUT', { bucket, key, headers: { ...encryption, 'x-amz-copy-source': source } });
}

/** Deletes the entries of a listing, and all that is in the folders among them. It stops at the first refusal. */
export async function deleteEntries(entries, { versions, signal, onDeleted }) {
  await deleteBatch(entries.filter((entry) => !entry.folder), signal, onDeleted);
  for (const { bucket, key } of entries.filter((entry) => entry.folder)) {
    let after = {};
    while (after) {
      const page = await listPage({ bucket, prefix: key, versions, after, size: BATCH_MAX, delimiter: '', signal });
      await deleteBatch(page.entries, signal, onDeleted);
      after = page.next;
    }
  }
}

async function deleteBatch(targets, signal, onDeleted) {
  for (const { bucket, key, version } of targets.filter((target) => !fitsXml(target.key))) {
    await s3('DELETE', { bucket, key, query: { versionId: version }, signal });
    onDeleted(1);
  }
  const batch = targets.filter((target) => fitsXml(target.key));
  if (batch.length === 0) return;
  const objects = batch.map(({ key, version }) => ({ Key: key, VersionId: version }));
  const body = toXml({ Delete: { Quiet: true, Object: objects } });
  const errors = children(await s3Xml('POST', { bucket: batch[0].bucket, query: { delete: '' }, body, signal }), 'Error');
  onDeleted(batch.length - errors.length);
  if (errors.length > 0) {
    throw new ApiError(409, `${text(errors[0], 'Key')} was not deleted. ${text(errors[0], 'Message')}`);
  }
}
