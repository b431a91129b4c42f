// The debug adapter: it turns the editor's requests into calls on a Run, and what the Run tells into events.
import { basename } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { DebugSession, Event, Response } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { withShortPaths } from '../node/files.js';
import { counted, type Diagnostic, formatDiagnostic, type SourceLocation } from '../text/diagnostic.js';
import { InputError } from '../text/input-error.js';
import { BreakpointList, type BreakpointState } from './breakpoint-list.js';
import { evaluateExpression, evaluateInConsole } from './evaluate.js';
import { type AdapterOptions, prepareLaunch } from './launch.js';
import { Run } from './run.js';
import { Scopes } from './scopes.js';
import { stackOf } from './stack.js';

const THREAD_ID = 1;

const CAPABILITIES: DebugProtocol.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsConditionalBreakpoints: true,
  supportsStepBack: true,
  supportsRestartRequest: true,
  supportsSetVariable: true,
  supportsEvaluateForHovers: true,
  supportsTerminateRequest: true,
};

/** The editor shows a failure of these as a message. That of a hover or a console line has its own place. */
const SHOWN_FAILURES = ['launch', 'attach', 'restart', 'stepOut', 'stepBack', 'reverseContinue', 'next', 'stepIn'];

class Adapter extends DebugSession {
  private client: Partial<DebugProtocol.InitializeRequestArguments> = {};
  private launchArguments: object | undefined;
  private loaded: { run: Run; scopes: Scopes } | undefined;
  private isConfigured = false;
  private readonly breakpoints = new BreakpointList();
  /** While a request is handled, its events wait: an editor expects `stopped` after the response to a step. */
  private heldEvents: Event[] | undefined;

  /** The base class answers every request that it knows with a success, so only these are let through. */
  private readonly handlers: Record<string, (args: never) => unknown> = {
    initialize: (client: DebugProtocol.InitializeRequestArguments) => {
      this.client = client;
      this.tell('initialized');
      return CAPABILITIES;
    },
    launch: (args: object) => this.load(args),
    restart: (args: DebugProtocol.RestartArguments) => {
      const launch = args.arguments ?? this.launchArguments;
      if (!launch) throw new InputError('No program was launched.');
      this.load(launch);
    },
    configurationDone: () => {
      this.isConfigured = true;
      this.loaded?.run.start();
    },
    terminate: () => {
      // Emacs's dape answers each `terminated` with this request.
      if (!this.run.hasEnded) this.tell('terminated');
      this.run.close();
    },
    disconnect: () => {
      this.loaded?.run.close();
      this.shutdown();
    },

    setBreakpoints: ({ source, breakpoints, lines = [] }: DebugProtocol.SetBreakpointsArguments) => {
      if (!source?.path) throw new InputError('A breakpoint needs the path of its file.');
      const path = this.client.pathFormat === 'uri' ? fileURLToPath(source.path) : source.path;
      const wanted = breakpoints ?? lines.map((line) => ({ line }));
      const ids = this.breakpoints.set(
        path,
        wanted.map((breakpoint) => ({ ...breakpoint, line: breakpoint.line + this.lineOffset })),
      );
      const states = this.breakpoints.applyTo(this.loaded?.run).filter(({ id }) => ids.includes(id));
      return { breakpoints: states.map((state) => this.breakpointOf(state)) };
    },
    setExceptionBreakpoints: ({ filters = [] }: DebugProtocol.SetExceptionBreakpointsArguments) => {
      if (filters.length > 0) throw new InputError('TMCL has no exceptions to stop at.');
    },

    continue: () => {
      this.run.resume();
      return { allThreadsContinued: true };
    },
    pause: () => this.run.pause(),
    next: () => this.run.step('over'),
    stepIn: () => this.run.step('in'),
    stepOut: () => this.run.step('out'),
    stepBack: () => this.run.goBack(false),
    reverseContinue: () => this.run.goBack(true),

    threads: () => ({ threads: [{ id: THREAD_ID, name: this.loaded?.run.twin.module ?? 'virtual module' }] }),
    stackTrace: ({ startFrame = 0, levels }: DebugProtocol.StackTraceArguments) => {
      const frames = stackOf(this.run).map(({ name, place }, index) => ({
        id: index + 1,
        name,
        ...(place ? this.placeOf(place) : { line: 0, column: 0 }),
      }));
      return {
        stackFrames: frames.slice(startFrame, levels ? startFrame + levels : undefined),
        totalFrames: frames.length,
      };
    },
    scopes: () => ({ scopes: this.requireLoaded().scopes.list() }),
    variables: ({ variablesReference }: DebugProtocol.VariablesArguments) => ({
      variables: this.requireLoaded().scopes.variables(variablesReference),
    }),
    setVariable: ({ variablesReference, name, value }: DebugProtocol.SetVariableArguments) => ({
      value: this.requireLoaded().scopes.set(variablesReference, name, value),
    }),
    evaluate: ({ expression, context }: DebugProtocol.EvaluateArguments) => {
      const [{ run }, text] = [this, expression.trim()];
      if (context !== 'repl') return { result: evaluateExpression(run, text), variablesReference: 0 };
      const result = evaluateInConsole(run, text, (warning) => this.show(warning));
      if (run.isPaused && this.client.supportsInvalidatedEvent)
        this.tell('invalidated', { areas: ['stacks', 'variables'] });
      return { result, variablesReference: 0 };
    },
  };

  constructor(private readonly options: AdapterOptions) {
    super();
  }

  protected override dispatchRequest(request: DebugProtocol.Request): void {
    const { command } = request;
    const response: DebugProtocol.Response = new Response(request);
    const events: Event[] = [];
    this.heldEvents = events;
    try {
      const handler = Object.hasOwn(this.handlers, command) ? this.handlers[command] : undefined;
      if (!handler) throw new InputError(`The request "${command}" is not supported by tmcl dap.`);
      response.body = handler((request.arguments ?? {}) as never);
    } catch (error) {
      const message = error instanceof InputError ? error.message : `The request "${command}" failed: ${error}`;
      const showUser = SHOWN_FAILURES.includes(command);
      // Braces in a format are placeholders, so the text goes in as the value of one.
      const structured = { id: 1, format: '{_text}', variables: { _text: message }, showUser };
      Object.assign(response, { success: false, message, body: { error: structured } });
    }
    this.heldEvents = undefined;
    // An editor closes the console of a launch that has failed, so the lines for it go first.
    for (const event of events.filter(({ event }) => event === 'output')) this.sendEvent(event);
    this.sendResponse(response);
    for (const event of events.filter(({ event }) => event !== 'output')) this.sendEvent(event);
  }

  private requireLoaded(): NonNullable<Adapter['loaded']> {
    if (!this.loaded) throw new InputError('No program was launched.');
    return this.loaded;
  }

  private get run(): Run {
    return this.requireLoaded().run;
  }

  private get lineOffset(): number {
    return this.client.linesStartAt1 === false ? 1 : 0;
  }

  /** Reads the files again. If they have an error, an earlier run stays as it is. */
  private load(args: object): void {
    let run: Run;
    try {
      run = new Run(prepareLaunch(args, this.options), {
        stopped: (reason) => this.tell('stopped', { reason, threadId: THREAD_ID, allThreadsStopped: true }),
        ended: () => this.end(),
        diagnostic: (diagnostic) => this.show(diagnostic),
        say: (text) => this.say(text),
      });
    } catch (error) {
      const [first, ...others] = error instanceof InputError ? error.diagnostics.filter(isError) : [];
      if (!first) throw error;
      for (const diagnostic of [first, ...others]) this.show(diagnostic);
      const more = others.length > 0 ? ` The debug console shows ${counted(others.length, 'more error')}.` : '';
      throw new InputError(`${basename(first.file ?? '')}:${first.line}: ${first.message}.${more}`);
    }
    const wasPaused = this.loaded?.run.isPaused;
    this.loaded?.run.close();
    [this.loaded, this.launchArguments] = [{ run, scopes: new Scopes(run) }, args];
    if (wasPaused) this.tell('continued', { threadId: THREAD_ID, allThreadsContinued: true });

    const { path, assembly, note } = run.launch;
    this.say(`${basename(path)} runs on a virtual ${run.twin.module}. Type help to see what this console takes.`);
    if (note) this.say(withShortPaths(note, path));
    for (const diagnostic of assembly.diagnostics) this.show(diagnostic);
    for (const state of this.breakpoints.applyTo(run))
      this.tell('breakpoint', { reason: 'changed', breakpoint: this.breakpointOf(state) });
    if (this.isConfigured) run.start();
  }

  private end(): void {
    const { run, scopes } = this.requireLoaded();
    this.say(`The program has ended.\n${scopes.summary()}`);
    this.tell('exited', { exitCode: Number(run.twin.diagnostics.some(isError)) });
    this.tell('terminated');
  }

  private breakpointOf(state: BreakpointState): DebugProtocol.Breakpoint {
    return { ...state, line: state.line - this.lineOffset };
  }

  private placeOf({ file, line, column = 1 }: SourceLocation): {
    source: DebugProtocol.Source;
    line: number;
    column: number;
  } {
    return {
      source: { name: basename(file), path: this.client.pathFormat === 'uri' ? pathToFileURL(file).href : file },
      line: line - this.lineOffset,
      column: this.client.columnsStartAt1 === false ? column - 1 : column,
    };
  }

  private show(diagnostic: Diagnostic): void {
    const { file, line, severity } = diagnostic;
    const output = `${formatDiagnostic({ ...diagnostic, file: file && basename(file) })}\n`;
    const place = file !== undefined && line !== undefined && this.placeOf({ ...diagnostic, file, line });
    this.tell('output', { category: severity === 'note' ? 'console' : 'stderr', output, ...place });
  }

  private say(text: string): void {
    this.tell('output', { category: 'console', output: `${text}\n` });
  }

  private tell(name: string, body?: object): void {
    const event = new Event(name, body);
    if (this.heldEvents) this.heldEvents.push(event);
    else this.sendEvent(event);
  }
}

const isError = ({ severity }: Diagnostic): boolean => severity === 'error';

/** Speaks on stdin and stdout, and ends the process when the editor disconnects or goes away. */
export function startDebugAdapter(options: AdapterOptions): void {
  new Adapter(options).start(process.stdin, process.stdout);
}
