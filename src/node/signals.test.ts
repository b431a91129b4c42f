// The signals that end a process. Windows' Ctrl-Break cannot be sent here, so the listeners are looked at.
import { expect, it } from 'vitest';
import { onEndingSignal } from './signals.js';

it.each(['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGBREAK'])('listens to %s until it is told not to', (signal) => {
  const before = process.listeners(signal);
  const listener = () => {};
  const stopListening = onEndingSignal(listener);
  expect(process.listeners(signal)).toEqual([...before, listener]);
  stopListening();
  expect(process.listeners(signal)).toEqual(before);
});
