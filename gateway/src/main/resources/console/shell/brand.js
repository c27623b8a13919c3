import { h } from '../ui/dom.js';

export const brand = () => h('span.brand', h('img', { src: 'console/logo.svg', alt: '' }), h('span', 'Octavo'));
