// Results as JUnit XML, which CI servers read: a suite for each file.
import { element, escapeXml } from '../text/xml.js';
import type { TestResult } from './run-test.js';

export interface TimedResult {
  result: TestResult;
  wallSeconds: number;
}

/** A test file none of whose tests could run. */
export interface BrokenFile {
  file: string;
  message: string;
}

interface Case {
  xml: string;
  failures: number;
  errors: number;
  wallSeconds: number;
}

const nested = (children: readonly string[], indent: string): string =>
  `${children.map((child) => `\n${indent}  ${child}`).join('')}\n${indent}`;

function totals(cases: readonly Case[]): Record<string, number | string> {
  const sum = (key: Exclude<keyof Case, 'xml'>): number => cases.reduce((total, each) => total + each[key], 0);
  return { tests: cases.length, failures: sum('failures'), errors: sum('errors'), time: sum('wallSeconds').toFixed(3) };
}

export function toJunit(results: readonly TimedResult[], broken: readonly BrokenFile[]): string {
  const suites = new Map<string, Case[]>();
  const add = (file: string, each: Case): void => {
    if (!suites.has(file)) suites.set(file, []);
    suites.get(file)?.push(each);
  };
  for (const { file, message } of broken) {
    const error = element('error', { message: message.split('\n')[0] }, escapeXml(message));
    const xml = element('testcase', { name: file, classname: file, file }, error);
    add(file, { xml, failures: 0, errors: 1, wallSeconds: 0 });
  }
  for (const { result, wallSeconds } of results) {
    const { name, file, line, failure } = result;
    const body =
      failure && element('failure', { message: failure.message, type: failure.code }, escapeXml(failure.text));
    const xml = element('testcase', { name, classname: file, file, line, time: wallSeconds.toFixed(3) }, body);
    add(file, { xml, failures: failure ? 1 : 0, errors: 0, wallSeconds });
  }
  const written = Array.from(suites, ([name, cases]) =>
    element(
      'testsuite',
      { name, ...totals(cases) },
      nested(
        cases.map(({ xml }) => xml),
        '  ',
      ),
    ),
  );
  const root = element(
    'testsuites',
    { name: 'tmcl test', ...totals([...suites.values()].flat()) },
    nested(written, ''),
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root}\n`;
}
