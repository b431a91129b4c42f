// `tmcl-kit/node`: the part that needs files, sockets or serial ports. It is kept working like the main entry point.

export type { FirmwareProgress, FirmwareUpdate } from '../update/types.js';
export { connect } from './connect.js';
export { readProgram } from './program-file.js';
export { readRig } from './rig-file.js';
export { runTestFile } from './test-file.js';
export { type FirmwareOptions, updateFirmware } from './update-firmware.js';
