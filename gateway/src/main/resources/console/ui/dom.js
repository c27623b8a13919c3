// Builds elements. A string always becomes a text node, and the page's policy forbids every way to parse one as markup.
const SVG = 'http://www.w3.org/2000/svg';
const EVENTS = ['onclick', 'onfocus', 'onblur', 'onpointerenter', 'onpointerleave', 'onpointermove'];

/** `h('a.button', { href, onclick }, 'text', child)`. Attributes are optional; false and null are left out everywhere. */
export const h = (tag, ...rest) => build((name) => document.createElement(name), tag, rest);

export const svg = (tag, ...rest) => build((name) => document.createElementNS(SVG, name), tag, rest);

export function fill(parent, ...children) {
  parent.replaceChildren(...nodes(children));
  return parent;
}

/** As `fill`, but keeps the elements that are there, so a view that is redrawn every moment keeps focus and selection. */
export function patch(parent, ...children) {
  const wanted = nodes(children);
  while (parent.childNodes.length > wanted.length) parent.lastChild.remove();
  wanted.forEach((next, index) => {
    const old = parent.childNodes[index];
    if (!old) parent.append(next);
    else if (old.nodeName !== next.nodeName) old.replaceWith(next);
    else if (old instanceof Element) update(old, next);
    else if (old.data !== next.data) old.data = next.data;
  });
  return parent;
}

function update(old, next) {
  for (const name of old.getAttributeNames()) if (!next.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of next.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  for (const event of EVENTS) old[event] = next[event];
  patch(old, [...next.childNodes]);
}

function build(create, tag, rest) {
  const [name, ...classes] = tag.split('.');
  const element = create(name);
  const attributes = rest[0]?.constructor === Object ? rest.shift() : {};
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith('on')) element[key] = value;
    else if (value !== false && value != null) element.setAttribute(key, value === true ? '' : value);
  }
  if (classes.length > 0) element.classList.add(...classes);
  return fill(element, rest);
}

const nodes = (children) =>
  children
    .flat(Infinity)
    .filter((child) => child !== false && child != null && child !== '')
    .map((child) => (child instanceof Node ? child : document.createTextNode(child)));
