// Serves the built page. Only the files that the build made can be asked for.
import { readdirSync, readFileSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const BUILT = fileURLToPath(new URL('../../workbench/page/', import.meta.url));

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
};

const HEADERS = {
  // CodeMirror writes its own style sheet. No other page may frame this one, since its buttons move a motor.
  'content-security-policy':
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; base-uri 'none'; frame-ancestors 'none'",
  // The address holds the token.
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-cache',
};

/** The handler gives false for a request that is not for the page. */
export function pageFiles(): (request: IncomingMessage, response: ServerResponse) => boolean {
  const names = readdirSync(BUILT, { recursive: true, encoding: 'utf8' }).filter((name) => TYPES[extname(name)]);
  const files = new Map(
    names.map((name) => [
      name === 'index.html' ? '/' : `/${name.replaceAll('\\', '/')}`,
      { type: TYPES[extname(name)], content: readFileSync(join(BUILT, name)) },
    ]),
  );
  return ({ method, url = '' }, response) => {
    const file = method === 'GET' || method === 'HEAD' ? files.get(url.split('?')[0] ?? '') : undefined;
    if (file) response.writeHead(200, { ...HEADERS, 'content-type': file.type }).end(file.content);
    return file !== undefined;
  };
}
