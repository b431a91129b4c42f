// Light or dark: the system's choice, until the person makes their own.
import { Cell } from './cell.js';
import { recall, remember } from './storage.js';

type Theme = 'light' | 'dark';

const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
const wanted = (): Theme => recall<Theme>('theme') ?? (systemIsDark.matches ? 'dark' : 'light');

export const theme = new Cell(wanted());

function apply(chosen: Theme): void {
  document.documentElement.dataset.theme = chosen;
  theme.value = chosen;
}

export function toggleTheme(): void {
  const other = theme.value === 'dark' ? 'light' : 'dark';
  remember('theme', other);
  apply(other);
}

/** A colour of the style sheet, for a canvas. */
export function themeColour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

systemIsDark.addEventListener('change', () => apply(wanted()));
apply(wanted());
