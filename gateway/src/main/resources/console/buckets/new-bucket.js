import { createBucket, setVersioning } from '../api/buckets.js';
import { objectsHref } from '../shell/routes.js';
import { choice, field, input } from '../ui/controls.js';
import { ask } from '../ui/dialog.js';

/** Asks for a bucket, creates it, and goes there. */
export const newBucket = () =>
  ask({
    title: 'New bucket',
    content: [
      field('Name', input('name', { required: true, placeholder: 'photos' }), '3 to 63 lower-case letters, digits, dots or hyphens.'),
      choice('Keep versions', 'What is overwritten or deleted can be brought back.', { name: 'versions' }),
      choice('Allow object lock', 'Versions can be protected from deletion. This keeps versions too, for good.', { name: 'lock' }),
    ],
    action: 'Create bucket',
    async submit(data) {
      const name = data.get('name').trim();
      // With a slash, the request would be one to write an object.
      if (!/^[a-z0-9.-]{3,63}$/.test(name)) throw new Error('A bucket’s name is 3 to 63 lower-case letters, digits, dots or hyphens.');
      await createBucket(name, data.has('lock'));
      if (data.has('versions')) await setVersioning(name, 'Enabled');
      location.assign(objectsHref(name));
    },
  });
