// The names that firmware and boot loaders give themselves, such as `1180V442` and `1180B100`.

export interface Version {
  text: string;
  /** Such as 1180. */
  model: number;
  major: number;
  minor: number;
}

/** All have eight characters, so a model of three digits has a dot: `140V4.45` or `351V.445`. */
const FIRMWARE_VERSION = /\d{4}V\d{3}|\d{3}V(?:\d\.|\.\d)\d\d/g;
/** A CAN reply of seven bytes has a space for the last character. */
const LOADER_VERSION = /\d{4}B\d\d(?:\d|(?= |$))|\d{3}B[\d.]{3}(?:\d|(?= |$))/;

export const modelOf = (text: string): number => Number(/\d+/.exec(text)?.[0]);

/** Each different version of firmware that stands anywhere in the text or the bytes. */
export function firmwareVersionsIn(content: string | Uint8Array): Version[] {
  const text = typeof content === 'string' ? content : new TextDecoder('latin1').decode(content);
  return Array.from(new Set(text.match(FIRMWARE_VERSION)), (found) => {
    const digits = Number(found.split('V')[1]?.replace('.', ''));
    return { text: found, model: modelOf(found), major: Math.floor(digits / 100), minor: digits % 100 };
  });
}

export const loaderVersionIn = (text: string): string | undefined => LOADER_VERSION.exec(text)?.[0];

/** What the twin's loader calls itself. The digits are assumed. */
export function loaderVersionOf(model: number): Version {
  return { text: `${model}B${model < 1000 ? '1.00' : '100'}`, model, major: 1, minor: 0 };
}

/** The reply to command 136, type 1: the model in the two high bytes, and the two parts of the version in the low ones. */
export const packVersion = ({ model, major, minor }: Omit<Version, 'text'>): number =>
  (model << 16) | (major << 8) | minor;

export function formatVersionNumber(value: number, letter: 'V' | 'B'): string {
  return `${value >>> 16}${letter}${(value >>> 8) & 0xff}${String(value & 0xff).padStart(2, '0')}`;
}
