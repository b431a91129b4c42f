// What the page may ask of the server. Every request is checked against these before anything acts on it.
import { z } from 'zod';

const MAX_BREAKPOINTS = 1000;
const MAX_PATH_LENGTH = 1000;
const MAX_COMMAND_LENGTH = 1000;
const MAX_SPEED = 1000;

const nothing = z.object({});
const path = z.string().min(1).max(MAX_PATH_LENGTH);
const byte = z.int().min(0).max(255);
const breakpoints = z.array(z.object({ file: path, line: z.int().min(1) })).max(MAX_BREAKPOINTS);
/** An axis parameter has no bank, and with no axis it is that of axis 0. */
const parameter = z.object({ number: byte, bank: byte.optional(), axis: byte.optional() });
const drafts = z.array(z.object({ path, text: z.string() }));
/** Set once the person has answered the question that the same request brought up. */
const confirmed = z.boolean().optional();

export const REQUESTS = {
  list: nothing,
  read: z.object({ path }),
  save: z.object({ path, text: z.string(), basedOn: z.string().nullable() }),
  /** Finds the mistakes in the text of a rig or test file. */
  check: z.object({ path, text: z.string() }),
  /** The module that a program would run on. */
  moduleOf: z.object({ path, drafts }),

  /** Downloads a program, with unsaved texts in place of their files. `paused` waits at the first instruction. */
  run: z.object({ path, drafts, breakpoints, paused: z.boolean() }),
  pause: nothing,
  resume: nothing,
  step: z.object({ over: z.boolean() }),
  stepBack: nothing,
  /** By the lines of the text that was downloaded. */
  setBreakpoints: z.object({ breakpoints }),

  stop: nothing,
  /** One short move. `hold` names the press of the button, so that a stop can end it for good. */
  jog: z.object({ direction: z.literal([-1, 1]), hold: z.string().max(40), axis: byte.default(0) }),
  endJog: nothing,
  send: z.object({ command: z.string().max(MAX_COMMAND_LENGTH), confirmed }),

  readParameters: z.object({ parameters: z.array(parameter).max(512) }),
  /** Text is as it was typed, and may carry a unit. */
  writeParameter: z.object({ parameter, value: z.int().or(z.string().max(MAX_COMMAND_LENGTH)), confirmed }),
  storeParameter: z.object({ parameter }),
  restoreParameter: z.object({ parameter }),
  exportSettings: nothing,
  /** Without `confirmed`, it only tells what would change. */
  importSettings: z.object({ name: path, base64: z.base64(), confirmed }),

  setSpeed: z.object({ speed: z.number().min(0).max(MAX_SPEED) }),
  /** The body of a `set`, as in a test file. */
  setWorld: z.object({ change: z.record(z.string(), z.unknown()) }),
  powerCycle: nothing,
  showModule: z.object({ number: byte }),
  showPolling: z.object({ shown: z.boolean() }),

  runTests: z.object({ path }),
  cancelTests: nothing,
};

export type RequestName = keyof typeof REQUESTS;
export type RequestOf<Name extends RequestName> = z.infer<(typeof REQUESTS)[Name]>;
