// `npm run docs`: writes the pages that are made from the tables.
import { writeFileSync } from 'node:fs';
import { PAGES } from './reference-pages.js';

for (const [path, text] of Object.entries(PAGES)) writeFileSync(new URL(`../${path}`, import.meta.url), text);
