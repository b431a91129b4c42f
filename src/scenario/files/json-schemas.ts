// The JSON Schemas in schemas/, derived from the checks themselves. They help an editor; the checks have the last word.
import { z } from 'zod';
import { isMapping } from '../plain-data.js';
import { LOOKS } from './fields.js';
import { rigSchema } from './rig-schema.js';
import { testFileSchema } from './test-schema.js';

type Json = Record<string, unknown>;

const PLACEHOLDER = { type: 'string', pattern: '\\$' };

function toJson(schema: z.ZodType, takesPlaceholders: boolean): Json {
  const convert = (node: unknown): unknown => {
    if (Array.isArray(node)) return node.map(convert);
    if (!isMapping(node)) return node;
    const { [LOOKS]: looks, description, ...rest } = node;
    const own = Object.fromEntries(Object.entries(rest).map(([key, item]) => [key, convert(item)]));
    const json = typeof looks === 'function' ? toJson(looks(), takesPlaceholders) : own;
    // The value of a case can stand wherever a single value can.
    const isSingle = 'enum' in rest || 'minimum' in rest || ('pattern' in rest && 'type' in rest);
    return {
      ...(takesPlaceholders && isSingle ? { anyOf: [json, PLACEHOLDER] } : json),
      ...(description ? { description } : {}),
    };
  };
  const { $schema: _, ...json } = z.toJSONSchema(schema, { target: 'draft-7', io: 'input', unrepresentable: 'any' });
  return convert(json) as Json;
}

/** By file name. */
export function jsonSchemas(): Record<string, Json> {
  const $schema = 'http://json-schema.org/draft-07/schema#';
  return {
    'rig.schema.json': { $schema, title: 'tmcl-kit rig file', ...toJson(rigSchema, false) },
    'test.schema.json': { $schema, title: 'tmcl-kit test file', ...toJson(testFileSchema, true) },
  };
}
