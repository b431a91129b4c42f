// The keys and values that can be typed next in a rig or a test file, from the file's JSON schema.
import { ITEM, type YamlPath, yamlPlaceAt } from './yaml-place.js';

/** The part of JSON Schema that our own schemas use. */
export interface Schema {
  readonly $ref?: string;
  readonly anyOf?: readonly Schema[];
  readonly type?: string | readonly string[];
  readonly enum?: readonly (string | number)[];
  readonly description?: string;
  readonly properties?: Readonly<Record<string, Schema | undefined>>;
  readonly propertyNames?: Schema;
  readonly additionalProperties?: Schema | boolean;
  readonly items?: Schema | readonly Schema[];
  readonly definitions?: Readonly<Record<string, Schema>>;
}

export interface YamlItem {
  readonly label: string;
  readonly kind: 'key' | 'value';
  readonly help?: string;
}

/** The schema itself, and all that it may stand for. */
function alternatives(root: Schema, schema: Schema | undefined): Schema[] {
  if (!schema) return [];
  const referred = schema.$ref ? root.definitions?.[schema.$ref.slice(schema.$ref.lastIndexOf('/') + 1)] : undefined;
  return [schema, ...[referred, ...(schema.anyOf ?? [])].flatMap((other) => alternatives(root, other))];
}

function schemasAt(root: Schema, path: YamlPath): Schema[] {
  const inner = ({ items = [], properties = {}, additionalProperties }: Schema, step: YamlPath[number]): Schema[] => {
    if (step === ITEM) return [items].flat();
    const schema = Object.hasOwn(properties, step) ? properties[step] : additionalProperties;
    return typeof schema === 'object' ? [schema] : [];
  };
  return path.reduce(
    (schemas, step) => schemas.flatMap((schema) => inner(schema, step)).flatMap((found) => alternatives(root, found)),
    alternatives(root, root),
  );
}

const descriptionOf = (schemas: readonly Schema[]): string | undefined =>
  schemas.find(({ description }) => description)?.description;

const valuesOf = (schemas: readonly Schema[]): string[] =>
  schemas.flatMap((schema) => schema.enum?.map(String) ?? (schema.type === 'boolean' ? ['true', 'false'] : []));

/** `start` is the offset in the text of the word that is being typed. The editor filters the items by their labels. */
export function completeYaml(root: Schema, text: string, offset: number): { start: number; items: YamlItem[] } {
  let start = offset;
  while (/[\w.-]/.test(text[start - 1] ?? '')) start--;
  // A dash alone begins an item of a list.
  const place = text[start] === '-' && start < offset ? undefined : yamlPlaceAt(text, start, offset);
  if (!place) return { start, items: [] };
  const schemas = schemasAt(root, place.path);
  const keys = schemas.flatMap(({ properties = {}, propertyNames }) => [
    ...Object.keys(properties),
    ...valuesOf(alternatives(root, propertyNames)),
  ]);
  const keyItems = [...new Set(place.takesKey ? keys : [])]
    .filter((key) => !place.keys.has(key))
    .map((label): YamlItem => ({ label, kind: 'key', help: descriptionOf(schemasAt(root, [...place.path, label])) }));
  const valueItems = [...new Set(place.takesValue ? valuesOf(schemas) : [])].map(
    (label): YamlItem => ({ label, kind: 'value', help: descriptionOf(schemas) }),
  );
  return { start, items: [...keyItems, ...valueItems] };
}
