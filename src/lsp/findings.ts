// What is wrong in the open files and in the programs that they belong to, file by file.
import { basename } from 'node:path';
import { RIG_COMMENT } from '../language/machine-comments.js';
import { locate } from '../language/syntax/problems.js';
import { openTestFile } from '../node/test-file.js';
import { parseRig } from '../rig/rig-file.js';
import { type Diagnostic, joined, type SourceLocation } from '../text/diagnostic.js';
import { decodeText } from '../text/encoding.js';
import { fileKind, isOurTestFile, isYaml } from '../text/file-kind.js';
import { InputError } from '../text/input-error.js';
import type { Program } from './program.js';
import type { Workspace } from './workspace.js';

export interface Finding extends Diagnostic {
  file: string;
  /** The error in another file that this finding points to. */
  cause?: Finding;
}

/** The `#include` or the rig comment that brings a file into the program. */
function lineThatNames({ assembly: { translation, rigFile } }: Program, file: string): SourceLocation | undefined {
  for (const statement of translation?.statements ?? []) {
    const { body, comment } = statement;
    if (body && translation?.targets.get(statement) === file) return locate(statement, body);
    if (comment && rigFile?.file === file && RIG_COMMENT.test(comment.text)) return locate(statement, comment);
  }
  return undefined;
}

/** Many editors show only the findings of the file in front. So an error is also shown where its file is named. */
function findingsOf(program: Program): Finding[] {
  const { path, assembly } = program;
  const findings = program.findings.map((found): Finding => ({ ...found, file: found.file ?? path }));
  const pointedTo = new Set([path]);
  for (const finding of findings) {
    if (finding.severity !== 'error' || pointedTo.has(finding.file)) continue;
    pointedTo.add(finding.file);
    const { code, severity, cause = finding } = finding;
    const place = lineThatNames(program, finding.file);
    const message = `${basename(cause.file)}:${cause.line}: ${cause.message}`;
    if (place) findings.push({ code, severity, message, ...place, cause });
  }
  const isBuiltIn = (file: string): boolean => !assembly.files.includes(file) && file !== assembly.rigFile?.file;
  return findings.flatMap(({ cause, ...finding }) =>
    isBuiltIn(finding.file) ? [] : { ...finding, ...(cause && !isBuiltIn(cause.file) && { cause }) },
  );
}

/** Its names and its flow depend on the program around it, so only the single lines are checked. */
function findingsOfLoneInclude(program: Program): Finding[] {
  const { statements = [], diagnostics = [], cells = [] } = program.assembly.translation ?? {};
  const file = program.path;
  const found = diagnostics.filter(({ code }) => code !== 'unknown-name');
  // C, PHP and other assemblers have .inc files too.
  const faultyLines = new Set(found.map(({ line }) => line)).size;
  const rightLines =
    cells.filter(({ statement: { body } }) => body?.kind === 'instruction' && body.operands).length +
    statements.filter(({ body }) => body?.kind === 'constant' && body.value).length;
  return faultyLines > rightLines + 2 ? [] : found.flatMap((each) => (each.file === file ? { ...each, file } : []));
}

function refusalsOf(path: string, read: () => unknown): Finding[] {
  try {
    read();
    return [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { diagnostics, message } = error;
    const all: readonly Diagnostic[] =
      diagnostics.length > 0 ? diagnostics : [{ code: 'bad-file', severity: 'error', message }];
    return all.map((found) => ({ ...found, file: found.file ?? path }));
  }
}

/** The mistakes of a test's program are left to that program. */
function findingsOfYaml(workspace: Workspace, path: string): Finding[] {
  return workspace.cached(`yaml ${path}`, (read) =>
    refusalsOf(path, () => {
      if (fileKind(path) === 'rig') parseRig(decodeText(read(path)).text, path);
      if (fileKind(path) !== 'test' || !isOurTestFile(decodeText(read(path)).text)) return;
      const test = openTestFile(path, read);
      const assembly = test.assemble();
      if (assembly.ok) test.tests(assembly);
    }),
  );
}

/** A finding in a shared file is given once. If only some of the programs have it, it names them. */
export function allFindings(workspace: Workspace): Finding[] {
  const { paths, identify } = workspace.files;
  const candidates = workspace.linkedPrograms();
  const programs = new Set<Program>();
  const merged = new Map<string, { finding: Finding; programs: Set<Program> }>();
  const add = (findings: readonly Finding[], program?: Program): void => {
    for (const finding of findings) {
      const { file, line, column, code, message } = finding;
      const key = JSON.stringify([identify(file), line, column, code, message]);
      const entry = merged.get(key) ?? { finding, programs: new Set() };
      merged.set(key, entry);
      if (program) entry.programs.add(program);
    }
  };
  for (const path of paths) {
    // A program may name the module that its rig is for.
    const onThisRig = ({ assembly: { rigFile } }: Program): boolean => identify(rigFile?.file ?? '') === identify(path);
    const findOwners = (): void => {
      const owners = isYaml(path) ? candidates.filter(onThisRig) : workspace.programsOf(path, candidates);
      for (const owner of owners) programs.add(owner);
      if (owners.length === 0) add(findingsOfYaml(workspace, path));
    };
    add(refusalsOf(path, findOwners));
  }
  for (const program of programs)
    add(fileKind(program.path) === 'include' ? findingsOfLoneInclude(program) : findingsOf(program), program);

  return Array.from(merged.values(), ({ finding, programs: own }) => {
    const sharing = [...programs].filter((program) => workspace.nameIn(program, finding.file));
    if (sharing.every((program) => own.has(program))) return finding;
    return { ...finding, message: `${finding.message} (in ${joined([...own].map(({ path }) => basename(path)))})` };
  });
}
