import { computed, signal } from '@preact/signals';
import { remembered } from './remembered.ts';

export type Theme = 'light' | 'dark';

const darkQuery = matchMedia('(prefers-color-scheme: dark)');
const systemTheme = signal<Theme>(darkQuery.matches ? 'dark' : 'light');
darkQuery.addEventListener('change', () => (systemTheme.value = darkQuery.matches ? 'dark' : 'light'));

export const themeChoice = remembered<Theme | 'system'>('theme', 'system', (stored) =>
  ['light', 'dark', 'system'].includes(stored),
);
export const theme = computed(() => (themeChoice.value === 'system' ? systemTheme.value : themeChoice.value));
theme.subscribe((name) => (document.documentElement.dataset.theme = name));

const tokens = new Map<string, string>();

/** The value of a token of theme.css, for what CSS cannot reach. Reading it follows the theme. */
export function token(name: string): string {
  const key = `${theme.value} ${name}`;
  const value =
    tokens.get(key) ?? getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
  tokens.set(key, value);
  return value;
}
