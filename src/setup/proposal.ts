// What an assistant proposes for one axis.
import type { AxisParameterName } from '../profile/axis-parameters.js';

export interface ProposedSetting {
  name: AxisParameterName;
  value: number;
  /** What the value means, such as `24 mm/s`. It becomes part of the line's comment. */
  remark: string;
  /** It only keeps the factory behaviour. A program that sets the parameter keeps its own behaviour instead. */
  isFallback?: boolean;
}

export interface ProposedConstant {
  name: string;
  /** In TMCL, such as `200 * 64 / 5`. */
  expression: string;
  /** What the expression comes to. */
  value: number;
  /** The line's comment. */
  remark: string;
}

export interface Proposal {
  /** In the order in which they are to be set. */
  settings: ProposedSetting[];
  /** What the person must know before using them, each a whole sentence. */
  cautions: string[];
  constants?: ProposedConstant[];
}
