/** Calls back once every promise that could go on has done so, and input was read. Browsers lack the faster way. */
export const defer: (callback: () => void) => unknown = Reflect.get(globalThis, 'setImmediate') ?? setTimeout;
