// The parts of a file's name in the folder, such as `jobs/index.rig.yaml`.

/** `jobs/` */
export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);

/** `index.rig.yaml` */
export const lastPartOf = (path: string): string => path.slice(folderOf(path).length);

/** `jobs/index` */
export const stemOf = (path: string): string => path.replace(/((\.rig|\.test)\.ya?ml|\.[^./]*)$/i, '');

/** `.rig.yaml` */
export const endingOf = (path: string): string => path.slice(stemOf(path).length);

export const asTyped = (text = ''): string => text.replaceAll('\\', '/').replace(/^\.\//, '');

/** How the file `from` names the file `to`. */
export function relativePath(from: string, to: string): string {
  const [here, there] = [from.split('/').slice(0, -1), to.split('/')];
  while (here.length > 0 && here[0] === there[0]) for (const parts of [here, there]) parts.shift();
  return [...here.map(() => '..'), ...there].join('/');
}
