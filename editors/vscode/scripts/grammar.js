// The TextMate grammar, made from the instruction table. As in the assembler, what a word is follows from where it stands.
import { FUNCTIONS } from '../../../dist/language/syntax/functions.js';
import { RAW } from '../../../dist/language/syntax/statement.js';
import { LETTER } from '../../../dist/language/syntax/tokens.js';
import { INSTRUCTIONS } from '../../../dist/protocol/instructions.js';

const letter = LETTER.replace(/\\u(\w{4})/g, '\\x{$1}');
const WORD_END = `(?![${letter}\\d])`;
const NAME = `[${letter}][${letter}\\d]*`;
const BLANK = '[\\s\\x{a0}\\x{feff}]';
const anyOf = (words) => `(?i:${[...words].join('|')})${WORD_END}`;
const scope = (name) => ({ name: `${name}.tmcl` });

const OPERANDS = [
  { match: '//.*', ...scope('comment.line.double-slash') },
  { match: `${anyOf(FUNCTIONS.keys())}(?=${BLANK}*\\()`, ...scope('support.function') },
  { match: NAME, ...scope('variable.other.readwrite') },
  {
    match: `(?i:(?:\\$|0x)\\h+|%[01]+|(?:\\d+\\.?\\d*|\\.\\d+)(?:e[-+]?\\d+)?)(?![${letter}\\d.])`,
    ...scope('constant.numeric'),
  },
  { match: `[$%\\d][${letter}\\d.]*`, ...scope('invalid.illegal') },
  { match: '[-+*/^=]', ...scope('keyword.operator') },
];

/** From its first word to the end of the line. */
const statement = (begin, ...scopes) => ({
  begin,
  beginCaptures: Object.fromEntries(scopes.map((name, index) => [index + 1, scope(name)])),
  end: '$',
  patterns: [{ include: '#operands' }],
});

const MNEMONIC = 'keyword.control.mnemonic';

const withKeywords = INSTRUCTIONS.flatMap(({ mnemonic, operands: [first] }) =>
  first?.keywords
    ? statement(
        `(${anyOf([mnemonic])})${BLANK}+(${anyOf(Object.keys(first.keywords))})`,
        MNEMONIC,
        'support.type.keyword',
      )
    : [],
);

export const GRAMMAR = {
  name: 'TMCL',
  scopeName: 'source.tmcl',
  patterns: [
    { match: `(${NAME})${BLANK}*:`, captures: { 1: scope('entity.name.function.label') } },
    {
      match: `(#${BLANK}*${anyOf(['include'])})${BLANK}*(.*?)${BLANK}*(?=//|$)`,
      captures: { 1: scope('keyword.control.directive'), 2: scope('string.unquoted.path') },
    },
    statement(`(${NAME})(?=${BLANK}*=)`, 'variable.other.constant'),
    ...withKeywords,
    statement(`(${anyOf([...INSTRUCTIONS.map(({ mnemonic }) => mnemonic), RAW])})`, MNEMONIC),
    statement(`(${NAME})`, 'variable.other.readwrite'),
    { include: '#operands' },
  ],
  repository: { operands: { patterns: OPERANDS } },
};
