// The call stack and the flags, as every debugger shows them.
import type { Inspection } from '../twin/inspection.js';

/** Under the names that JC gives them. The module never sets the alarm and position error flags. */
// biome-ignore format: a table
export const SHOWN_FLAGS = { ZE: 'zero', EQ: 'equal', LT: 'lower', GT: 'greater', ETO: 'timeout', EDV: 'deviation', ESD: 'shutdown' } as const;

export interface Frame {
  /** Of the present instruction, of a call, or of the instruction at which an interrupt came. */
  readonly address: number;
  readonly isInterrupted?: boolean;
}

/** The innermost first. A real module gives no inspection. */
export function callStack(pc: number, inspection: Omit<Inspection, 'flags' | 'axes'> | undefined): Frame[] {
  const { stack = [], interruptedAt, interruptedDepth = 0 } = inspection ?? {};
  const frames: Frame[] = stack.map((returnAddress) => ({ address: returnAddress - 1 }));
  if (interruptedAt !== undefined) frames.splice(interruptedDepth, 0, { address: interruptedAt, isInterrupted: true });
  return [{ address: pc }, ...frames.reverse()];
}

/** `labels` are in the order of their addresses. */
export function labelAbove(labels: readonly (readonly [name: string, address: number])[], address: number): string {
  return labels.findLast(([, start]) => start <= address)?.[0] ?? 'start';
}
