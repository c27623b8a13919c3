// A look at an object. It is shown as text or as a bitmap, never as a document: HTML and SVG are text here.
import { readObject } from '../api/objects.js';
import { h } from '../ui/dom.js';

const IMAGES = ['image/avif', 'image/gif', 'image/jpeg', 'image/png', 'image/webp'];
const TEXTS = /^text\/|[/+](json|xml|yaml|javascript)$/;
const IMAGE_BYTES_MAX = 16 * 2 ** 20;
const TEXT_BYTES_MAX = 16 * 1024;

export async function preview(entry, headers) {
  const type = (headers.get('content-type') ?? '').split(';')[0].trim().toLowerCase();
  const size = Number(headers.get('content-length'));
  if (size === 0 || headers.has('content-encoding')) return null;
  try {
    if (IMAGES.includes(type) && size <= IMAGE_BYTES_MAX) {
      const src = URL.createObjectURL(new Blob([await readObject(entry, size)], { type }));
      const release = () => URL.revokeObjectURL(src);
      return h('img.preview', { src, alt: 'A preview of the image', onload: release, onerror: release });
    }
    if (!TEXTS.test(type)) return null;
    const start = new TextDecoder().decode(await readObject(entry, TEXT_BYTES_MAX));
    return h('pre.preview', { tabindex: 0 }, start, size > TEXT_BYTES_MAX && '…');
  } catch (failure) {
    return h('p.quiet', `No preview: ${failure.message}`);
  }
}
