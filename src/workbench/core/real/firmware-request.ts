// The firmware update, with its backup in the workbench's folder.
import { decodeText } from '../../../text/encoding.js';
import { InputError } from '../../../text/input-error.js';
import { backupStem } from '../../../update/backup.js';
import { parseFirmware } from '../../../update/firmware-file.js';
import { portOptionsOf } from '../../../update/port.js';
import { describeProgress } from '../../../update/progress.js';
import { runUpdate } from '../../../update/update.js';
import { fromBase64 } from '../base64.js';
import type { ResultOf } from '../messages.js';
import type { Folder } from '../platform.js';
import type { RequestOf } from '../requests.js';
import type { Work } from '../workbench.js';
import type { RealTarget } from './real-target.js';

export async function updateFirmware(
  target: RealTarget,
  folder: Folder,
  { name, base64, confirmed }: RequestOf<'updateFirmware'>,
  { signal, report }: Work,
): Promise<ResultOf<'updateFirmware'>> {
  const image = parseFirmware(decodeText(fromBase64(base64)).text, name);
  const backup = new Map<string, string>();
  const { from, to, cautions, warnings } = await target.lendPort((options) =>
    runUpdate(image, {
      ...portOptionsOf(target.port, options),
      signal,
      dryRun: !confirmed,
      saveBackup(texts, model) {
        const stem = `backup/${backupStem(model)}`;
        for (const [kind, text] of Object.entries(texts)) backup.set(`${stem}-${kind}.tmc`, text);
        return Object.fromEntries(Object.keys(texts).map((kind) => [kind, `${stem}-${kind}.tmc`]));
      },
      // A browser writes its files later, so the backup is written here. Nothing in the module has changed yet.
      async confirm() {
        for (const [path, text] of backup) {
          if (!(await folder.create(path, new TextEncoder().encode(text))))
            throw new InputError(`cannot save the backup: ${path} is there already`);
        }
        return true;
      },
      onProgress(progress) {
        // The module is stopped before it enters its boot loader, and there its motor has no current.
        const mustFinish = !['check', 'backup', 'enterLoader', 'compare'].includes(progress.step);
        report({ text: `Firmware update: ${describeProgress(progress)}`, fraction: progress.fraction, mustFinish });
      },
    }),
  );
  if (!confirmed) {
    const caution = `The module has ${from}, and the file has ${to}. Its settings and its program are saved in the folder "backup" first.`;
    return { caution, details: cautions.map((text) => `${text}.`) };
  }
  const saved = [...backup.keys()].map((path) => `Saved ${path}`);
  return {
    summary: `The module now runs ${to}. It had ${from}.`,
    details: [...warnings.map((text) => `Warning: ${text}.`), ...saved],
  };
}
