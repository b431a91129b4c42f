// The one CodeMirror view, kept in step with the page's state. Each tab keeps its own undo history.
import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { lintKeymap, type Diagnostic as Mark, setDiagnostics } from '@codemirror/lint';
import { highlightSelectionMatches, search, searchKeymap } from '@codemirror/search';
import { EditorSelection, EditorState, type Extension, Prec, type Text } from '@codemirror/state';
import {
  closeHoverTooltips,
  drawSelection,
  EditorView,
  hasHoverTooltips,
  highlightActiveLineGutter,
  keymap,
  lineNumbers,
  tooltips,
} from '@codemirror/view';
import { mapLines } from '../../../debugger/line-map.js';
import { isSource } from '../../../text/file-kind.js';
import { problems } from '../state/analysis.js';
import { setup } from '../state/connection.js';
import { breakpoints, currentPlace, setBreakpoints } from '../state/debugging.js';
import { documents, edit } from '../state/documents.js';
import { live } from '../state/module.js';
import { spot, tabs } from '../state/tabs.js';
import { assistance } from './assistance.js';
import { breakpointGutter, breakpointLines, currentLineMark, showBreakpoints, showCurrentLine } from './debug-marks.js';
import { tmclHighlighting, yamlHighlighting } from './highlighting.js';
import { TAB_DESCRIPTION, tmclIndenting, yamlIndenting } from './indenting.js';
import { renewHints } from './inlay-hints.js';
import { fixActions } from './quick-fix.js';
import { textChanges } from './text-changes.js';
import { yamlCompletion } from './yaml-completion.js';

export const view = new EditorView();

const parked = new Map<string, { state: EditorState; scroll: ReturnType<EditorView['scrollSnapshot']> }>();
let shownPath: string | undefined;
let shownText: string | undefined;
let shownMark = '';

const takesBreakpoints = (path: string): boolean => isSource(path) && setup.value?.target.kind === 'twin';
const breakpointsIn = (path: string): number[] =>
  breakpoints.value.flatMap(({ file, line }) => (file === path ? line : []));

/** Returns false, so that the same Escape closes whatever else is open. */
function closeHovers(editor: EditorView): boolean {
  if (hasHoverTooltips(editor.state)) editor.dispatch({ effects: closeHoverTooltips });
  return false;
}

function extensionsFor(path: string, text: string): Extension {
  return [
    Prec.highest(keymap.of([{ key: 'Escape', run: closeHovers, scope: 'editor search-panel' }])),
    takesBreakpoints(path) ? breakpointGutter : lineNumbers(),
    isSource(path)
      ? [tmclHighlighting, assistance(path), tmclIndenting(text), currentLineMark]
      : [yamlHighlighting, yamlCompletion(path), yamlIndenting],
    EditorState.languageData.of(() => [{ commentTokens: { line: isSource(path) ? '//' : '#' } }]),
    EditorState.tabSize.of(8),
    EditorView.contentAttributes.of({
      'aria-label': `Text of ${path}`,
      'aria-description': TAB_DESCRIPTION,
      tabindex: '0',
    }),
    [history(), drawSelection(), highlightActiveLineGutter(), highlightSelectionMatches(), search({ top: true })],
    // A browser that gives the focus back by itself would also choose where the cursor goes.
    EditorView.domEventHandlers({ focus: (_, focused) => focused.focus() }),
    tooltips({ position: 'fixed' }),
    // The search comes first, so that Escape closes its panel even while a match is selected.
    keymap.of([...searchKeymap, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
    EditorView.updateListener.of(({ state, docChanged, transactions }) => {
      if (docChanged) {
        shownText = state.doc.toString();
        edit(path, shownText);
      }
      if (transactions.length > 0 && takesBreakpoints(path)) setBreakpoints(path, breakpointLines(state));
    }),
  ];
}

function offsetOf(text: Text, line: number, column?: number): number {
  const { from, to, text: characters } = text.line(Math.max(1, Math.min(line, text.lines)));
  return Math.min(to, from + (column === undefined ? Math.max(0, characters.search(/\S/)) : column - 1));
}

function showProblems(): void {
  const { doc } = view.state;
  const actionsFor = fixActions(shownPath ?? '');
  const marks = problems.value.flatMap((problem): Mark[] => {
    const { file, line, column, length, severity, message, help, code } = problem;
    if (file !== shownPath || line === undefined) return [];
    const from = offsetOf(doc, line, column);
    const to = Math.min(doc.lineAt(from).to, from + (length ?? doc.length));
    return [
      {
        from,
        to,
        severity: severity === 'note' ? 'info' : severity,
        message: help ? `${message}\n${help}` : message,
        source: code,
        actions: actionsFor(problem),
      },
    ];
  });
  view.dispatch(setDiagnostics(view.state, marks), { effects: renewHints.of(null) });
}

function markCurrentLine(): void {
  const place = currentPlace.value;
  const mark =
    place && place.file === shownPath ? { line: place.line, paused: live.value?.state === 'paused' } : undefined;
  const key = JSON.stringify([shownPath, mark]);
  if (key !== shownMark) view.dispatch({ effects: showCurrentLine.of(mark) });
  shownMark = key;
}

/** Takes over a text that changed outside the editor, as one step that can be undone. */
function followDocument(): void {
  const text = documents.value.get(shownPath ?? '')?.text;
  if (text === undefined || shownText === undefined || text === shownText) return;
  const moved = mapLines(shownText, text);
  view.dispatch({
    changes: { from: 0, to: view.state.doc.length, insert: text },
    selection: { anchor: Math.min(text.length, view.state.selection.main.head) },
    effects: showBreakpoints.of(breakpointLines(view.state).flatMap((line) => moved(line) ?? [])),
  });
}

function followBreakpoints(): void {
  if (shownPath === undefined || !takesBreakpoints(shownPath)) return;
  const lines = breakpointsIn(shownPath);
  if (String(lines) !== String(breakpointLines(view.state))) view.dispatch({ effects: showBreakpoints.of(lines) });
}

function followTabs(): void {
  const { front, paths } = tabs.value;
  if (front !== shownPath) {
    if (shownPath !== undefined) parked.set(shownPath, { state: view.state, scroll: view.scrollSnapshot() });
    shownPath = front;
    if (front !== undefined) {
      const earlier = parked.get(front);
      const doc = documents.value.get(front)?.text;
      view.setState(earlier?.state ?? EditorState.create({ doc, extensions: extensionsFor(front, doc ?? '') }));
      shownText = view.state.doc.toString();
      view.dispatch({
        effects: [showBreakpoints.of(breakpointsIn(front)), earlier?.scroll ?? EditorView.scrollIntoView(0)],
      });
      followDocument();
      showProblems();
      markCurrentLine();
    }
  }
  for (const path of parked.keys()) if (!paths.includes(path)) parked.delete(path);
}

function followSpot(): void {
  if (!spot.value || spot.value.path !== shownPath) return;
  const { line, column, focus, atTop } = spot.value;
  const anchor = offsetOf(view.state.doc, line, focus ? column : 1);
  const { scrollTop, clientHeight } = view.scrollDOM;
  if (atTop && view.lineBlockAt(anchor).top < scrollTop + clientHeight / 2) return;
  view.dispatch({
    selection: focus ? { anchor } : undefined,
    effects: EditorView.scrollIntoView(anchor, atTop ? { y: 'start', yMargin: 2 } : { yMargin: 60 }),
  });
  // The editor may still be hidden behind a maximised panel.
  if (focus) requestAnimationFrame(() => view.focus());
}

/** Puts a command on a line of its own, below the cursor. */
export function insertLine(command: string): void {
  if (shownPath === undefined || !isSource(shownPath)) throw new Error('Open a program to copy the command into.');
  const { to, text } = view.state.doc.lineAt(view.state.selection.main.head);
  const insert = text.trim() === '' ? command : `\n${/^\s*/.exec(text)?.[0]}${command}`;
  view.dispatch({ changes: { from: to, insert }, selection: { anchor: to + insert.length }, scrollIntoView: true });
}

/** Gives the file in front this text, by the smallest change and as one step that can be undone. */
export function applyText(text: string): void {
  if (shownPath === undefined) throw new Error('Open the file that is to be changed.');
  const changes = textChanges(view.state.doc, view.state.toText(text));
  const [first] = changes;
  if (!first) return;
  // The range runs backwards, so that its start is shown if it is too long for the view.
  const shown = EditorSelection.range(first.from + first.insert.length, first.from);
  view.dispatch({
    changes,
    effects: EditorView.scrollIntoView(shown, { yMargin: 40 }),
    annotations: isolateHistory.of('full'),
  });
}

/** Whether the editor has the focus, and Escape would close something in it. */
export function editorPopupIsOpen(): boolean {
  const focused = document.activeElement;
  // Every panel closes while it has the focus. From the text, only the search panel does.
  if (focused?.closest('.cm-panel')) return view.dom.contains(focused);
  return focused === view.contentDOM && view.dom.querySelector('.cm-tooltip, .cm-search') !== null;
}

tabs.follow(followTabs);
documents.follow(followDocument);
breakpoints.follow(followBreakpoints);
problems.follow(showProblems);
live.follow(markCurrentLine);
spot.follow(followSpot);
