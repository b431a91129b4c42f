// `npm run docs`: writes the pages that are made from the tables.
import { mkdirSync, writeFileSync } from 'node:fs';
import { PAGES } from './reference-pages.js';

for (const [path, text] of Object.entries(PAGES)) {
  const file = new URL(`../${path}`, import.meta.url);
  mkdirSync(new URL('.', file), { recursive: true });
  writeFileSync(file, text);
}
