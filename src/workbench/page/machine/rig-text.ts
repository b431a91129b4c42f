// Reads and changes single values in the text of a rig file. Its comments and its other keys stay.
import { type Document, isCollection, isMap, isScalar, isSeq, parseDocument } from 'yaml';

export type KeyPath = readonly (string | number)[];

/** Undefined if the text is not a YAML mapping, and so must be mended as text. */
export function rigDocument(text: string): Document | undefined {
  // A rig file may have no-break spaces, from text that was pasted.
  const document = parseDocument(text.replace(/[\u00a0\u202f]/g, ' '));
  const { contents, errors } = document;
  const isEmpty = contents === null || (isScalar(contents) && contents.value === null);
  return errors.length === 0 && (isEmpty || isMap(contents)) ? document : undefined;
}

/** Where the keys of this axis stand. Axis 0 has two possible places. */
export const axisPath = (document: Document, axis: number): KeyPath =>
  axis > 0 || document.hasIn(['axes', 0]) ? ['axes', axis] : [];

/** A list is its items with commas between them. */
export function valueAt(document: Document, path: KeyPath): string {
  const node = document.getIn(path, true);
  const textOf = (item: unknown): string => (isScalar(item) ? String(item.value ?? '') : '');
  return isSeq(node) ? node.items.map(textOf).join(', ') : textOf(node);
}

/** Undefined takes the key away, and with it any section that is then empty. */
export function withValue(text: string, path: KeyPath, value: string | number | string[] | undefined): string {
  const document = rigDocument(text);
  if (!document) return text;
  if (!isMap(document.contents)) document.contents = document.createNode({});
  const sections = path.slice(0, -1).map((_, index) => path.slice(0, index + 1));
  for (const section of sections) {
    if (!isCollection(document.getIn(section, true))) document.setIn(section, document.createNode({}));
  }
  if (value === undefined) document.deleteIn(path);
  else document.setIn(path, Array.isArray(value) ? document.createNode(value, { flow: true }) : value);
  for (const section of sections.toReversed()) {
    const node = document.getIn(section, true);
    if (isMap(node) && node.items.length === 0) document.deleteIn(section);
  }
  return document.toString({ lineWidth: 0 });
}
