import { children } from '../api/xml.js';
import { choice, field, input } from '../ui/controls.js';
import { ruleList } from './rule-list.js';

const all = (rule, name) => children(rule, name).map((element) => element.textContent).join(', ');

export const cors = (context) =>
  ruleList(context, {
    setting: 'cors',
    root: 'CORSConfiguration',
    element: 'CORSRule',
    title: 'Add a CORS rule',
    describe: (rule) => `${all(rule, 'AllowedOrigin')} may ${all(rule, 'AllowedMethod')}.`,
    fields: () => [
      field('Origin of the pages', input('origin', { required: true, placeholder: 'https://app.example.com' }), 'Their requests still need a signature, unless the bucket is public.'),
      choice('They upload and delete too', null, { name: 'writes' }),
    ],
    build: (data) => ({
      AllowedOrigin: data.get('origin').trim().replace(/\/$/, ''),
      AllowedMethod: ['GET', 'HEAD', ...(data.has('writes') ? ['PUT', 'POST', 'DELETE'] : [])],
      AllowedHeader: '*',
      ExposeHeader: 'ETag',
    }),
  });
