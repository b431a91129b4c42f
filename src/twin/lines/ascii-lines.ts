// The module's side of the ASCII interface: the line being typed, its echo, and its execution.
import { AsciiSetting } from '../../profile/global-parameters.js';
import {
  type AsciiRequest,
  formatAsciiReply,
  letterAddress,
  MAX_ASCII_LINE,
  parseAsciiRequest,
  textToBytes,
} from '../../protocol/ascii.js';
import type { Answer } from '../../protocol/frames.js';
import { Status } from '../../protocol/status.js';
import type { FaultName } from './faults.js';
import type { Line } from './line.js';
import { isGroupCall, serialListeners, warnIfShared } from './serial-addressing.js';
import type { Station } from './stations.js';

/** Terminals send either for the backspace key. */
const ERASERS = '\b\x7f';
const TOO_LONG: AsciiRequest = { kind: 'refused', status: Status.unknownInstruction };

type Echo = 'character' | 'line' | 'none';

function echoOf({ twin }: Station): Echo {
  const { asciiMode } = twin.settings;
  if (asciiMode & AsciiSetting.noEcho) return 'none';
  return asciiMode & AsciiSetting.echoLine ? 'line' : 'character';
}

export function replyInAscii(line: Line, station: Station, answer: Answer): readonly FaultName[] {
  const { hostAddress, serialAddress } = station.twin.settings;
  return line.reply(station, textToBytes(formatAsciiReply(hostAddress, serialAddress, answer)));
}

export class AsciiLines {
  /** Never more than one character above the limit. Silence does not end it, since people type slowly. */
  #text = '';

  constructor(private readonly line: Line) {}

  clear(): void {
    this.#text = '';
  }

  /** Gives true if the byte ended a line that a module has understood. */
  take(byte: number): boolean {
    const character = String.fromCharCode(byte);
    if (character === '\n') return false;
    if (character === '\r') return this.#takeLine();
    const isTooLong = this.#text.length > MAX_ASCII_LINE;
    const erases = ERASERS.includes(character);
    if (!erases && !isTooLong) this.#text += character;
    this.#echo('character', character);
    if (erases && !isTooLong) this.#text = this.#text.slice(0, -1);
    return false;
  }

  /** A small letter is an address in its own right, and stands for its capital where no module has that. */
  #addressed(): { address: number; listeners: Station[] } {
    const letter = this.#text.charAt(0);
    const address = letterAddress(letter);
    // USB takes any letter, but not the first byte of a stray binary frame.
    const isStray = this.line.port === 'usb' && !/[a-z]/i.test(letter);
    if (letter === '' || (isStray && address !== this.line.stations.first.twin.settings.serialAddress)) {
      return { address, listeners: [] };
    }
    const listeners = serialListeners(this.line, address, 'ascii');
    if (listeners.length > 0 || !/[a-z]/.test(letter)) return { address, listeners };
    const capital = letterAddress(letter.toUpperCase());
    return { address: capital, listeners: serialListeners(this.line, capital, 'ascii') };
  }

  #echo(mode: Echo, text: string): void {
    const { address, listeners } = this.#addressed();
    const echoes = (station: Station): boolean => echoOf(station) === mode && !isGroupCall(this.line, station, address);
    if (listeners.some(echoes)) this.line.send(textToBytes(text));
  }

  #takeLine(): boolean {
    const { line } = this;
    const text = this.#text;
    const { address, listeners } = this.#addressed();
    this.#echo('character', '\r');
    this.#echo('line', `${text}\r`);
    this.clear();
    if (listeners.length === 0) {
      if (text !== '') line.ignore(text, `no module in ASCII mode has address ${address}`);
      return false;
    }
    const request = text.length > MAX_ASCII_LINE ? TOO_LONG : parseAsciiRequest(text.slice(1));
    const command = request.kind === 'command' ? request.command : undefined;
    warnIfShared(line, listeners, address);
    for (const station of listeners) {
      const isSilent = isGroupCall(line, station, address);
      const outcome = this.#perform(station, request);
      const answer = isSilent ? undefined : outcome;
      const faults = answer && replyInAscii(line, station, answer);
      line.notify({ request: text, module: station.twin.number, command, answer, faults });
    }
    return request.kind !== 'refused';
  }

  #perform(station: Station, request: AsciiRequest): Answer | undefined {
    const { line } = this;
    if (request.kind === 'command') return line.stations.execute(station, request.command, line);
    if (request === TOO_LONG) {
      const message = `an ASCII line is longer than the limit of ${MAX_ASCII_LINE} characters`;
      station.twin.log.add('line-too-long', 'warning', message, 'end each command with a carriage return');
    }
    if (request.kind === 'refused') return { status: request.status, value: 0 };
    station.twin.interfaces.noteCommand(line.port);
    station.twin.interfaces.setAscii(line.port, false);
    line.stations.settle(station);
    return { status: Status.ok, value: 0 };
  }
}
