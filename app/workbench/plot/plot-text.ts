import type { Data, Layout } from 'plotly.js';

/** plotly reads labels as markup, and `%{...}` in a hover label as a template. */
export function plainText(text: string): string {
  return text.replace(/[&<>%]/g, (character) => `&#${character.charCodeAt(0)};`);
}

const TEXT_KEYS = new Set(['name', 'text', 'hovertext', 'ticktext', 'ticksuffix', 'tickprefix']);

function escapeWithin(value: unknown, isText: boolean): unknown {
  if (typeof value === 'string') return isText ? plainText(value) : value;
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map((item) => escapeWithin(item, isText));
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [
      key,
      // Strings among the coordinates are the labels of categories.
      escapeWithin(item, TEXT_KEYS.has(key) || ((key === 'x' || key === 'y') && Array.isArray(item))),
    ]),
  );
}

/** A copy in which every name, title and label shows as it was written. Templates are left alone. */
export function withPlainText<T extends Data[] | Partial<Layout>>(figure: T): T {
  return escapeWithin(figure, false) as T;
}
