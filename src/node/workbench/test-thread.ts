// The thread on which a page's tests run.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { TestThread } from '../../workbench/core/platform.js';

export function startTestThread(root: string): TestThread {
  const worker = new Worker(new URL('./test-worker.js', import.meta.url), { workerData: root });
  return {
    async run(job) {
      worker.postMessage(job);
      return (await once(worker, 'message'))[0];
    },
    terminate: () => void worker.terminate(),
  };
}
