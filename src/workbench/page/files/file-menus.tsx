// The menus of the folder, and of the file in front.
import type { JSX } from 'preact';
import { fileKind } from '../../../text/file-kind.js';
import { BROWSER_FOLDER } from '../../core/messages.js';
import { Menu, MenuItem } from '../parts/menu.js';
import { useCell } from '../state/cell.js';
import { folder } from '../state/connection.js';
import { isOneFile, useFolder } from '../state/core-link.js';
import { duplicate, remove, rename } from './file-actions.js';
import { exportAll, exportBinary, exportFile, exportListing, importFiles } from './import-export.js';
import { pasteLink, shareLink } from './share-link.js';

declare const showDirectoryPicker:
  | ((options: { id: string; mode: string }) => Promise<FileSystemDirectoryHandle>)
  | undefined;

async function openFolder(): Promise<void> {
  if (typeof showDirectoryPicker !== 'function')
    throw new Error('This browser cannot open a folder. Chrome and Edge can. Here, import and export the files.');
  try {
    useFolder(await showDirectoryPicker({ id: 'tmcl', mode: 'readwrite' }));
  } catch (error) {
    if ((error as Error).name !== 'AbortError') throw error;
  }
}

export function FolderMenu(): JSX.Element {
  const isOwn = useCell(folder) === BROWSER_FOLDER;
  return (
    <Menu label="More for the folder">
      {isOneFile && <MenuItem label="Open a folder…" action={openFolder} />}
      {isOneFile && !isOwn && <MenuItem label="Back to the files in this browser" action={() => useFolder()} />}
      <MenuItem label="Import files…" action={importFiles} />
      <MenuItem label="Export all files as ZIP" action={exportAll} />
      <MenuItem label="Open a link…" action={pasteLink} />
      {isOwn && <p class="hint">A browser may clear the files that it keeps. Export them, or work in a folder.</p>}
    </Menu>
  );
}

export function FileMenu({ path }: { path: string }): JSX.Element {
  return (
    <Menu label="More for this file" text="File">
      <MenuItem label="Rename…" action={() => rename(path)} />
      <MenuItem label="Duplicate…" action={() => duplicate(path)} />
      <MenuItem label="Delete…" action={() => remove(path)} />
      <hr />
      <MenuItem label="Export this file" action={() => exportFile(path)} />
      {fileKind(path) === 'program' && (
        <>
          <MenuItem label="Export as .bin" action={() => exportBinary(path)} />
          <MenuItem label="Export the listing" action={() => exportListing(path)} />
          <MenuItem label="Share as a link…" action={() => shareLink(path)} />
        </>
      )}
    </Menu>
  );
}
