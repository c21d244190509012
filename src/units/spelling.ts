import { quote } from '../engine/index.js';

const superscripts = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** Turns what word processors and papers print into what a keyboard types. */
export function plainSpelling(text: string): string {
  return text
    .replace(/\s/g, ' ')
    .replace(/[−–]/g, '-')
    .replace(/[×·⋅∙]|(?<=\d ?)x(?= ?10[\^⁻⁰¹²³⁴-⁹])/g, '*')
    .replace(/(?<![\p{L}\p{N}_])π(?![\p{L}\p{N}_])/gu, 'pi')
    .replaceAll('**', '^')
    .replace(
      /⁻?[⁰¹²³⁴-⁹]+/g,
      (power) => `^${[...power].map((mark) => (mark === '⁻' ? '-' : superscripts.indexOf(mark))).join('')}`,
    )
    .replace(/(?<=\d) *% *$/, ' / 100');
}

/** The remedy for a formula that does not parse. */
export function remedyFor(text: string): string {
  const comma = /[\d.]*\d,\d[\d.]*/.exec(text)?.[0];
  if (comma) return `${quote(comma)} has a decimal comma or a thousands separator. Write numbers like 1234.5.`;
  if (text.split('(').length !== text.split(')').length)
    return 'Its brackets do not match. Inside [ ] or { }, put quotes around a formula that has a comma.';
  return 'Write it like "2 mm" or "2 * radius".';
}
