// A worker thread that runs test files, so that the server stays free to answer Stop.
import { parentPort, workerData } from 'node:worker_threads';
import type { TestJob } from '../../workbench/core/platform.js';
import { runTestJob } from '../../workbench/core/test-job.js';
import { DiskFolder } from './disk-folder.js';

const folder = new DiskFolder(workerData);
parentPort?.on('message', (job: TestJob) => parentPort?.postMessage(runTestJob(folder, job)));
