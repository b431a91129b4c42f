// A worker thread: it answers each batch of tests with their outcomes.
import { parentPort, workerData } from 'node:worker_threads';
import type { Test } from '../../testing/steps.js';
import { runTimed } from './timed-test.js';

parentPort?.on('message', (batch: Test[]) => {
  parentPort?.postMessage(batch.map((test) => runTimed(test, workerData.withCoverage)));
});
