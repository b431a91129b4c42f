// A firmware update with real files and a real port.
import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../text/input-error.js';
import { type BackupTexts, backupStem } from '../update/backup.js';
import { type FirmwareImage, parseFirmware } from '../update/firmware-file.js';
import type { FirmwareUpdate, UpdateChoices } from '../update/types.js';
import { runUpdate } from '../update/update.js';
import type { ConnectOptions } from './connect.js';
import { makeFolderOf, readText, systemCause } from './files.js';
import { updatePortOf } from './update-port.js';
import { writeFiles } from './write-file.js';

/** Intel HEX takes about three characters for a byte, and twice that in UTF-16. */
const MAX_HEX_BYTES = 16 * 2 ** 20;

export interface FirmwareOptions extends ConnectOptions, UpdateChoices {
  /** Where the settings and the program are saved. Default: the working folder. */
  backupFolder?: string;
}

export function readFirmware(path: string): FirmwareImage {
  return parseFirmware(readText(path, MAX_HEX_BYTES), path);
}

/** Under names that no file has yet. */
function saveBackup(folder: string, texts: BackupTexts, model: number): FirmwareUpdate['backup'] {
  const stem = join(folder, backupStem(model));
  try {
    makeFolderOf(stem);
    for (let count = 1; ; count++) {
      const pathOf = (kind: string): string => `${stem}${count > 1 ? `-${count}` : ''}-${kind}.tmc`;
      if (['settings', 'program'].some((kind) => lstatSync(pathOf(kind), { throwIfNoEntry: false }))) continue;
      writeFiles(Object.entries(texts).map(([kind, text]) => [pathOf(kind), text]));
      return Object.fromEntries(Object.keys(texts).map((kind) => [kind, pathOf(kind)]));
    }
  } catch (error) {
    const cause = systemCause(error instanceof InputError ? error.cause : error);
    throw new InputError(`cannot save the backup in ${folder === '.' ? 'the working folder' : folder}: ${cause}`, {
      cause: error,
    });
  }
}

/**
 * Puts the firmware in the Intel HEX file `path` into the module at `target`, or finishes an update that was cut off.
 * The motor loses its torque meanwhile. This has never been tried on hardware.
 */
export async function updateFirmware(
  target: string,
  path: string,
  options: FirmwareOptions = {},
): Promise<FirmwareUpdate> {
  const { backupFolder = '.' } = options;
  const image = readFirmware(path);
  return runUpdate(image, {
    ...options,
    ...(await updatePortOf(target, options)),
    saveBackup: (texts, model) => saveBackup(backupFolder, texts, model),
  });
}
