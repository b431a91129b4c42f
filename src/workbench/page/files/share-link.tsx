// A link that carries a program and its rig. Opening one only adds files, in a folder of their own.
import { isEditable } from '../../../text/file-kind.js';
import { attempt } from '../parts/button.js';
import { FormRow, TextRow } from '../parts/form-row.js';
import { assemblyFor } from '../state/analysis.js';
import { documents, load } from '../state/documents.js';
import { machines, readMachine } from '../state/machine.js';
import { announce, ask } from '../state/notices.js';
import { restored } from '../state/tabs.js';
import { listedPaths } from './file-actions.js';
import { addAndOpen } from './import-export.js';
import { decodeLink, encodeLink, LINK_MARK, type LinkedFiles } from './link-format.js';
import { folderOf, lastPartOf, stemOf } from './paths.js';

/** The program, what it includes, its rig, and the test of its name. */
async function filesOf(path: string): Promise<LinkedFiles> {
  await readMachine(path);
  const others = [machines.value.get(path)?.rigName, `${stemOf(path)}.test.yaml`];
  const beside = listedPaths().filter((other) => others.includes(other));
  await Promise.all(beside.map(load));
  // A test may bring a rig file of its own.
  const named = listedPaths().filter(
    (other) =>
      folderOf(other) === folderOf(path) &&
      beside.some((one) => documents.value.get(one)?.text.includes(`rig: ${lastPartOf(other)}`)),
  );
  const paths = [...new Set([...assemblyFor(path).files, ...beside, ...named])].filter(isEditable);
  await Promise.all(paths.map(load));
  let top = folderOf(path);
  while (!paths.every((other) => other.startsWith(top))) top = folderOf(top.slice(0, -1));
  return Object.fromEntries(paths.map((other) => [other.slice(top.length), documents.value.get(other)?.text ?? '']));
}

export async function shareLink(path: string): Promise<void> {
  const files = await filesOf(path);
  // Without the query, which holds the server's token.
  const link = location.href.replace(/[?#].*/, '') + encodeLink(files);
  const isLocal = location.protocol === 'file:' || /^(localhost|127\.|\[::1])/.test(location.hostname);
  const use = isLocal
    ? ' Its address is on this computer, so others paste it into "Open a link" in their own workbench.'
    : '';
  await ask({
    title: 'Share as a link',
    text: `The link itself holds ${Object.keys(files).join(', ')}. Nothing is uploaded.${use}`,
    Fields: () => <FormRow label="Link">{(ties) => <input {...ties} readOnly value={link} />}</FormRow>,
    choices: ['Copy the link'],
    async act() {
      await navigator.clipboard.writeText(link);
      announce('The link is copied.');
    },
  });
}

function add(files: LinkedFiles): Promise<unknown> {
  return addAndOpen(files, `shared/${lastPartOf(stemOf(Object.keys(files)[0] ?? ''))}`);
}

export async function pasteLink(): Promise<void> {
  await ask({
    title: 'Open a link',
    text: 'Its files are added in a new folder. Nothing runs, and no file is replaced.',
    Fields: () => <TextRow label="Link" name="link" required />,
    choices: ['Add the files'],
    act: ({ values }) => add(decodeLink(values.link ?? '')),
  });
}

async function offerLinkedFiles(): Promise<void> {
  await restored.value;
  const { hash, pathname, search } = location;
  if (!hash.startsWith(LINK_MARK)) return;
  history.replaceState(null, '', pathname + search);
  const files = decodeLink(hash);
  await ask({
    title: 'Add the files of this link?',
    text: 'They go into a new folder. Nothing runs, and no file is replaced. Read a program before you give it to a real module.',
    details: Object.keys(files),
    choices: ['Add the files'],
    act: () => add(files),
  });
}

restored.follow(() => attempt(offerLinkedFiles));
addEventListener('hashchange', () => attempt(offerLinkedFiles));
