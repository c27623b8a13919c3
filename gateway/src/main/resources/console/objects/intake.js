// The ways in which files come in: chosen, or dropped.
import { s3 } from '../api/s3.js';
import { objectsHref } from '../shell/routes.js';
import { button, field, input } from '../ui/controls.js';
import { ask } from '../ui/dialog.js';
import { h } from '../ui/dom.js';
import { toastFailure } from '../ui/toast.js';
import { enqueue } from './queue.js';

export function uploadButtons({ bucket, folder }) {
  function onchange({ target }) {
    for (const file of target.files) enqueue(bucket, folder + (file.webkitRelativePath || file.name), file);
    target.value = '';
  }
  const files = h('input', { type: 'file', name: 'files', multiple: true, hidden: true, onchange });
  const tree = h('input', { type: 'file', name: 'tree', webkitdirectory: true, hidden: true, onchange });
  return [
    files,
    tree,
    button('New folder', () => newFolder(bucket, folder)),
    button('Upload folder', () => tree.click(), { kind: 'wide' }),
    button('Upload', () => files.click(), { kind: 'primary', symbol: 'upload' }),
  ];
}

const newFolder = (bucket, parent) =>
  ask({
    title: 'New folder',
    content: field('Name', input('name', { required: true })),
    action: 'Create folder',
    async submit(data) {
      const folder = `${parent}${data.get('name').replace(/\/$/, '')}/`;
      await s3('PUT', { bucket, key: folder, body: '', headers: { 'if-none-match': '*' } }).catch((failure) => {
        if (failure.code !== 'PreconditionFailed') throw failure;
      });
      location.assign(objectsHref(bucket, { folder }));
    },
  });

/** Takes what is dropped anywhere in the window, and lights up the mark while something is held over it. */
export function acceptDrops(mark, { bucket, folder }, signal) {
  const listen = (type, listener) => addEventListener(type, listener, { signal });
  listen('dragover', (event) => mark.classList.toggle('dropping', event.dataTransfer.types.includes('Files')));
  listen('dragleave', (event) => event.relatedTarget || mark.classList.remove('dropping'));
  listen('drop', (event) => {
    mark.classList.remove('dropping');
    const add = (path, file) => enqueue(bucket, folder + path, file);
    for (const item of [...event.dataTransfer.items].filter(({ kind }) => kind === 'file')) {
      const entry = item.webkitGetAsEntry();
      if (entry?.isDirectory) walk(entry, add).catch(toastFailure);
      else add(item.getAsFile().name, item.getAsFile());
    }
  });
}

async function walk(entry, add) {
  if (entry.isFile) {
    add(entry.fullPath.slice(1), await new Promise((resolve, reject) => entry.file(resolve, reject)));
    return;
  }
  const reader = entry.createReader();
  // A reader gives a folder's entries in batches, and then an empty one.
  const read = () => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  for (let batch = await read(); batch.length > 0; batch = await read()) {
    for (const child of batch) await walk(child, add);
  }
}
