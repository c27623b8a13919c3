// Buckets, and the documents that hold their settings.
import { ifAbsent, s3, s3Xml } from './s3.js';
import { children, text, toXml } from './xml.js';

export async function listBuckets() {
  const [buckets] = children(await s3Xml('GET', {}), 'Buckets');
  return children(buckets, 'Bucket').map((bucket) => ({
    name: text(bucket, 'Name'),
    created: text(bucket, 'CreationDate'),
  }));
}

export const createBucket = (bucket, locking) =>
  s3('PUT', { bucket, headers: { 'x-amz-bucket-object-lock-enabled': locking ? 'true' : '' } });

export const deleteBucket = (bucket) => s3('DELETE', { bucket });

/** The root element of a setting such as "cors", or null if it is not set. */
export const getSetting = (bucket, name) => s3Xml('GET', { bucket, query: { [name]: '' } }).catch(ifAbsent(null));

/** The document is text, or an object for `toXml`. Null removes the setting. */
export function putSetting(bucket, name, document) {
  const request = { bucket, query: { [name]: '' } };
  if (document === null) return s3('DELETE', request);
  return s3('PUT', { ...request, body: typeof document === 'string' ? document : toXml(document) });
}

export const getPolicy = (bucket) =>
  s3('GET', { bucket, query: { policy: '' } }).then((answer) => answer.responseText, ifAbsent(''));

export const setVersioning = (bucket, Status) =>
  putSetting(bucket, 'versioning', { VersioningConfiguration: { Status } });
