// The JSON Schemas in schemas/ are derived from the checks themselves. `npx vitest run test/schemas -u` rewrites them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { z } from 'zod';
import { LOOKS } from '../src/rig/fields.js';
import { rigSchema } from '../src/rig/rig-schema.js';
import { isMapping } from '../src/rig/untyped-data.js';
import { testFileSchema } from '../src/testing/test-schema.js';
import { ROOT } from './support/cli.js';

const PLACEHOLDER = { type: 'string', pattern: '\\$' };

function toJson(schema) {
  const override = ({ zodSchema, jsonSchema }) => {
    const looks = zodSchema.meta()?.[LOOKS];
    if (looks) Object.assign(jsonSchema, { ...toJson(looks()), description: jsonSchema.description });
    const required = Object.keys(zodSchema.shape ?? {}).filter(
      (key) => !(zodSchema.shape[key] instanceof z.ZodOptional),
    );
    if (required.length > 0) jsonSchema.required = required;
  };
  const { $schema: _, ...json } = z.toJSONSchema(schema, {
    target: 'draft-7',
    io: 'input',
    unrepresentable: 'any',
    override,
  });
  return json;
}

/** The value of a case can stand wherever a single value can. */
function withPlaceholders(node) {
  if (Array.isArray(node)) return node.map(withPlaceholders);
  if (!isMapping(node)) return node;
  const { description, ...rest } = node;
  if ('enum' in node || 'minimum' in node || 'pattern' in node) return { description, anyOf: [rest, PLACEHOLDER] };
  const entries = Object.entries(node).map(([key, item]) => [
    key,
    key === 'propertyNames' ? item : withPlaceholders(item),
  ]);
  return Object.fromEntries(entries);
}

/** Writes each large mapping that is there several times, such as the keys of an axis, only once. */
function withDefinitions(root) {
  const counts = new Map();
  const count = (_key, node) => {
    if (node?.type !== 'object') return node;
    const text = JSON.stringify(node);
    counts.set(text, (counts.get(text) ?? 0) + 1);
    return counts.get(text) === 1 ? node : null;
  };
  JSON.stringify(root, count);
  const shared = [...counts].flatMap(([text, times]) => (times > 1 && text.length > 1000 ? text : []));
  const inner = (node) =>
    Array.isArray(node)
      ? node.map(refer)
      : Object.fromEntries(Object.entries(node).map(([key, item]) => [key, refer(item)]));
  function refer(node) {
    if (typeof node !== 'object' || node === null) return node;
    const index = shared.indexOf(JSON.stringify(node));
    return index < 0 ? inner(node) : { $ref: `#/definitions/part${index}` };
  }
  const definitions = shared.map((text, index) => [`part${index}`, inner(JSON.parse(text))]);
  return { ...inner(root), definitions: Object.fromEntries(definitions) };
}

describe.each([
  {
    kind: 'rig',
    schema: rigSchema,
    wrong: [
      { suply: '48V' },
      { start: 3 },
      { start: '3' },
      { inputs: { in0: 5000 } },
      { axes: { 6: {} } },
      { axes: { 1: { led: '1mm' } } },
    ],
  },
  {
    kind: 'test',
    schema: testFileSchema,
    wrong: [
      { tests: [] },
      { program: 'a.tmc', tests: [{}] },
      { program: 'a.tmc', tests: [{ steps: [{ wiat: '1s' }] }] },
    ],
  },
])('the schema of $kind files', ({ kind, schema, wrong }) => {
  const path = join(ROOT, 'schemas', `${kind}.schema.json`);
  const accepts = (data) => z.fromJSONSchema(JSON.parse(readFileSync(path, 'utf8'))).safeParse(data).success;

  test('is in step with the checks', async () => {
    const json = {
      $schema: 'http://json-schema.org/draft-07/schema#',
      title: `tmcl-kit ${kind} file`,
      ...withDefinitions(kind === 'test' ? withPlaceholders(toJson(schema)) : toJson(schema)),
    };
    await expect(`${JSON.stringify(json, undefined, 2)}\n`).toMatchFileSnapshot(path);
  });

  test('accepts the examples and the fixtures', () => {
    const files = ['examples', 'test/fixtures/0.1.0']
      .flatMap((folder) => readdirSync(join(ROOT, folder)).map((name) => join(ROOT, folder, name)))
      .filter((file) => file.endsWith(`.${kind}.yaml`));
    expect(files.length).toBeGreaterThan(4);
    expect(files.filter((file) => !accepts(parse(readFileSync(file, 'utf8'))))).toEqual([]);
  });

  test.each(wrong)('refuses %j', (data) => {
    expect(accepts(data)).toBe(false);
  });
});
