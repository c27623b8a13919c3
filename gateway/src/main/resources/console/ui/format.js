// Numbers, sizes and times for people.
const UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB'];
const DATES = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export const number = (value) => value.toLocaleString(undefined, { maximumFractionDigits: value < 10 ? 1 : 0 });
export const count = (amount, noun) => `${number(amount)} ${noun}${amount === 1 ? '' : 's'}`;
export const date = (time) => DATES.format(new Date(time));
export const capitalized = (words) => words.charAt(0).toUpperCase() + words.slice(1);

export function bytes(size) {
  const power = size < 1 ? 0 : Math.min(UNITS.length - 1, Math.floor(Math.log2(size) / 10));
  return `${number(size / 1024 ** power)} ${UNITS[power]}`;
}

export function duration(seconds) {
  if (seconds < 90) return count(Math.ceil(seconds), 'second');
  if (seconds < 5400) return count(Math.round(seconds / 60), 'minute');
  return seconds < 172800 ? count(Math.round(seconds / 3600), 'hour') : count(Math.round(seconds / 86400), 'day');
}

/** Indents a JSON document, and leaves anything else as it is. */
export function prettyJson(text) {
  try {
    return JSON.stringify(JSON.parse(text), null, 2);
  } catch {
    return text;
  }
}
