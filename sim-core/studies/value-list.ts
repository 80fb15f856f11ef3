import { InputError } from '../base/input-error.ts';

/** Cuts at `separator`, one character found by a sticky pattern, wherever it stands outside brackets and quotes. */
function splitOutside(text: string, separator: RegExp): string[] {
  const parts = [''];
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\]|\\.)*"|[^]/g)) {
    separator.lastIndex = index;
    if (/^[([{]$/.test(token)) depth++;
    if (/^[)\]}]$/.test(token)) depth--;
    if (depth === 0 && separator.test(text)) parts.push('');
    else parts[parts.length - 1] += token;
  }
  return parts;
}

function unquoted(item: string): string {
  if (!/^"(?:[^"\\]|\\.)*"$/.test(item)) return item;
  try {
    return JSON.parse(item) as string;
  } catch {
    throw new InputError(`${item} has a backslash that means nothing. Write \\\\ for one.`);
  }
}

/** `a, b, c` or `[a, b, c]`. Where other commas part the values, one between two digits is a decimal comma. */
export function splitList(written: string): string[] {
  const text = written.trim();
  const isBracketed = /^\[.*\]$/s.test(text) && splitOutside(text, /[,;]/y).length === 1;
  const inner = isBracketed ? text.slice(1, -1) : text;
  const items = [/;/y, /(?<!\d),|,(?!\d)/y]
    .map((mark) => splitOutside(inner, mark))
    .find((parts) => parts.length > 1);
  if (!items && /^[+-]?\d+,\d+ ?[^\d,.\s][^,]*$/.test(inner)) {
    const [decimal, two] = [inner.replace(',', '.'), inner.replace(',', ', ')];
    throw new InputError(`"${inner}" is ambiguous: one value or two? Write "${decimal}" or "${two}".`);
  }
  const values = (items ?? splitOutside(inner, /,/y)).map((item) => unquoted(item.trim()));
  if (values.includes('')) throw new InputError(`The list "${text}" lacks a value.`);
  return values;
}
