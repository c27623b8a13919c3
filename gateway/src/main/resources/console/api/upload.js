// Sends one file: whole if it is small, and otherwise in parts, a few at a time.
import { ApiError } from './admin.js';
import { headObject } from './objects.js';
import { s3, s3Xml } from './s3.js';
import { text, toXml } from './xml.js';

const PART_BYTES_MIN = 8 * 2 ** 20;
const PARTS_MAX = 10000;
const LANES = 2;
const ATTEMPTS = 4;

/** The status of a refusal to replace an object. */
export const EXISTS = 412;

/** `onProgress` gets the bytes sent so far. */
export async function upload({ bucket, key, file, replace, signal, onProgress }) {
  // Asked first so as not to send a file in vain. The condition decides, also for a key that may not read.
  if (!replace && (await headObject({ bucket, key }, signal).catch(() => null))) {
    throw new ApiError(EXISTS, 'An object has this key already.');
  }
  const target = { bucket, key, signal };
  const type = { 'content-type': file.type || 'application/octet-stream' };
  const condition = { 'if-none-match': replace ? '' : '*' };
  if (file.size <= PART_BYTES_MIN) {
    await s3('PUT', { ...target, headers: { ...type, ...condition }, body: await read(file), onProgress });
    return;
  }
  const headers = { ...type, 'x-amz-checksum-algorithm': 'CRC32' };
  const uploadId = text(await s3Xml('POST', { ...target, query: { uploads: '' }, headers }), 'UploadId');
  try {
    const body = toXml({ CompleteMultipartUpload: { Part: await sendParts(target, uploadId, file, onProgress) } });
    // Here that header would be taken for the object's checksum.
    const closing = { ...condition, 'x-amz-checksum-crc32': '' };
    await patiently(() => s3('POST', { ...target, query: { uploadId }, headers: closing, body }));
  } catch (failure) {
    // The first failure is the one to tell of. Parts that stay behind are a lifecycle rule's to remove.
    await s3('DELETE', { bucket, key, query: { uploadId } }).catch(() => {});
    throw failure;
  }
}

async function sendParts(target, uploadId, file, onProgress) {
  const partBytes = Math.max(PART_BYTES_MIN, Math.ceil(file.size / PARTS_MAX));
  const sent = new Array(Math.ceil(file.size / partBytes)).fill(0);
  const waiting = sent.keys();
  const parts = [];
  const failed = new AbortController();
  const signal = AbortSignal.any([target.signal, failed.signal]);

  async function lane() {
    for (const index of waiting) {
      const body = await read(file.slice(index * partBytes, (index + 1) * partBytes));
      const report = (bytes) => {
        sent[index] = bytes;
        onProgress(sent.reduce((sum, each) => sum + each));
      };
      const query = { uploadId, partNumber: index + 1 };
      const answer = await patiently(() => s3('PUT', { ...target, signal, query, body, onProgress: report }));
      parts[index] = {
        PartNumber: index + 1,
        ETag: answer.getResponseHeader('etag'),
        ChecksumCRC32: answer.getResponseHeader('x-amz-checksum-crc32'),
      };
    }
  }

  await Promise.all(Array.from({ length: LANES }, () => lane().catch((failure) => failed.abort(failure))));
  signal.throwIfAborted();
  return parts;
}

const read = async (blob) => new Uint8Array(await blob.arrayBuffer());

/** Repeats a request that is safe to repeat, while the server is busy or out of reach. */
async function patiently(request) {
  for (let attempt = 1; ; attempt++) {
    try {
      return await request();
    } catch (failure) {
      if (attempt === ATTEMPTS || ![0, 500, 502, 503, 504].includes(failure.status)) throw failure;
      await new Promise((resume) => setTimeout(resume, 500 * 2 ** attempt));
    }
  }
}
