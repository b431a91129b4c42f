// What the caller of an update chooses, sees and gets.

export interface FirmwareProgress {
  /** In this order. After a fault, `erase` may come again. */
  step: 'check' | 'backup' | 'enterLoader' | 'erase' | 'write' | 'verify' | 'restart' | 'compare';
  /** While writing: from 0 to 1. */
  fraction?: number;
  /** While writing, from the first page on. */
  secondsLeft?: number;
}

export interface FirmwareUpdate {
  /** The module has said that it runs the new firmware. False for a dry run, and if `confirm` said no. */
  updated: boolean;
  /** The version that the module had, such as `1180V442`, or `1180B100` if it was in its boot loader. */
  from: string;
  /** The version in the file. */
  to: string;
  bytes: number;
  /** The files that were saved. */
  backup: { settings?: string; program?: string };
  /** What a person must know before the update. */
  cautions: string[];
  /** The names of the settings that have another value than before. */
  changedSettings: string[];
  /** What a person must know after it. */
  warnings: string[];
}

export interface UpdateChoices {
  /** Only reads from the module, and saves no file. */
  dryRun?: boolean;
  /** Asked after the backup is saved, and before anything changes in the module. Default: go ahead. */
  confirm?(plan: FirmwareUpdate): boolean | Promise<boolean>;
  onProgress?(progress: FirmwareProgress): void;
}
