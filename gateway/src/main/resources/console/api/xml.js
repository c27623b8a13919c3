// S3's XML, read from a document and written as text.

export const children = (parent, name) => [...(parent?.children ?? [])].filter((child) => child.localName === name);

/** The text at a path of element names, or '' if there is none. */
export const text = (parent, ...path) =>
  path.reduce((element, name) => children(element, name)[0], parent)?.textContent ?? '';

/** An object's entries become elements: an array repeats its element, and null leaves it out. */
export function toXml(content) {
  if (typeof content !== 'object') {
    return String(content).replace(/[&<>\r]/g, (character) => `&#${character.charCodeAt(0)};`);
  }
  return Object.entries(content)
    .flatMap(([name, values]) => [values ?? []].flat().map((value) => `<${name}>${toXml(value)}</${name}>`))
    .join('');
}

/** The inverse of `toXml` for an element's content, with every child in an array. */
export function fromXml(element) {
  if (element.children.length === 0) return element.textContent;
  const content = {};
  for (const child of element.children) (content[child.localName] ??= []).push(fromXml(child));
  return content;
}

/** XML has no way to spell most control characters, which a key may hold. */
export const fitsXml = (value) => !/[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/.test(value);
