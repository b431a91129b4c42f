// Writes dist/workbench.html: the page that Vite has built, with the core beside it as the code of a Web Worker.
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { deflateRawSync } from 'node:zlib';
import { build } from 'vite';

const PAGE = 'dist/workbench/page/';
const pageFile = (name) => readFileSync(PAGE + name, 'utf8');
/** In HTML, these two would end a script or change how its end is found. In JavaScript, `\x3C` is the same `<`. */
const inScript = (code) => code.replace(/<(?=\/script|!--)/gi, '\\x3C');
const dataBlock = (id, text) =>
  `<script type="application/json" id="${id}">${JSON.stringify(text).replaceAll('<', '\\u003C')}</script>`;

const { output } = await build({
  configFile: false,
  logLevel: 'warn',
  publicDir: false,
  build: {
    write: false,
    license: { fileName: 'licenses.md' },
    chunkSizeWarningLimit: 1000,
    modulePreload: false,
    rolldownOptions: { input: 'src/workbench/worker/main.ts', output: { format: 'iife' } },
  },
});
const core = output.find(({ type }) => type === 'chunk').code;
// Packed, it is less than half as large.
const packed = deflateRawSync(core, { level: 9 }).toString('base64');
const licences = [
  readFileSync('LICENSE', 'utf8'),
  pageFile('licenses.md'),
  output.find(({ type }) => type === 'asset').source,
];

const html = pageFile('index.html');
const script = inScript(pageFile(/<script[^>]* src="([^"]+)"/.exec(html)[1]));
const policy = [
  "default-src 'none'",
  `script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'`,
  'worker-src blob:',
  "style-src 'unsafe-inline'",
  'img-src data:',
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

const file = html
  .replace(/\s*<script.*<\/script>/, '')
  .replace(/<link rel="stylesheet".* href="([^"]+)">/, (_, name) => `<style>${pageFile(name)}</style>`)
  .replace(/(?<=<link rel="icon" href=")[^"]+/, (name) => `data:image/svg+xml,${encodeURIComponent(pageFile(name))}`)
  .replace('<title>', () => `<meta http-equiv="Content-Security-Policy" content="${policy}" />\n    <title>`)
  .replace(
    '</body>',
    () =>
      `${dataBlock('licences', licences.join('\n'))}\n${dataBlock('core', packed)}\n<script type="module">${script}</script>\n</body>`,
  );
writeFileSync('dist/workbench.html', file);
