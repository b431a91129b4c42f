// Files in a real folder that the person has opened in the browser.
import { MAX_FILE_BYTES } from '../../text/file-kind.js';
import { isHidden, objectionTo } from '../core/file-rules.js';
import { MAX_LISTED } from '../core/limits.js';
import type { Store } from './browser-folder.js';

const stampOf = ({ size, lastModified }: File): string => `${size}-${lastModified}`;

export function directoryStore(root: FileSystemDirectoryHandle): Store {
  async function placeOf(name: string, create: boolean): Promise<[FileSystemDirectoryHandle, string]> {
    const parts = name.split('/');
    let folder = root;
    for (const part of parts.slice(0, -1)) folder = await folder.getDirectoryHandle(part, { create });
    return [folder, parts.at(-1) ?? ''];
  }

  return {
    // The slash keeps it apart from the files in the browser, whatever its name.
    name: `/${root.name}`,
    async stamps() {
      const stamps = new Map<string, string>();
      const folders: [parts: string[], FileSystemDirectoryHandle][] = [[[], root]];
      for (const [visited, [parts, folder]] of folders.entries()) {
        if (visited === MAX_LISTED) return { stamps, truncated: true };
        for await (const entry of folder.values()) {
          const path = [...parts, entry.name];
          if (entry instanceof FileSystemDirectoryHandle && !isHidden(entry.name)) folders.push([path, entry]);
          if (!(entry instanceof FileSystemFileHandle) || objectionTo(path)) continue;
          if (stamps.size === MAX_LISTED) return { stamps, truncated: true };
          const file = await entry.getFile().catch(() => undefined);
          if (file && file.size <= MAX_FILE_BYTES) stamps.set(path.join('/'), stampOf(file));
        }
      }
      return { stamps, truncated: false };
    },
    async read(name) {
      try {
        const [folder, last] = await placeOf(name, false);
        const file = await (await folder.getFileHandle(last)).getFile();
        return { bytes: new Uint8Array(await file.arrayBuffer()), stamp: stampOf(file) };
      } catch (error) {
        if ((error as Error).name === 'NotFoundError') return undefined;
        throw error;
      }
    },
    // The browser writes to a second file, and puts that in place when it is closed.
    async write(name, bytes) {
      const [folder, last] = await placeOf(name, true);
      const stream = await (await folder.getFileHandle(last, { create: true })).createWritable();
      await stream.write(bytes as Uint8Array<ArrayBuffer>);
      await stream.close();
    },
    async remove(name) {
      const [folder, last] = await placeOf(name, false);
      await folder.removeEntry(last);
    },
  };
}
