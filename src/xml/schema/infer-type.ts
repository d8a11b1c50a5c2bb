import { type ColumnType, INTEGER_RANGES, type IntegerType } from '../../values/contract.js'
import { DECIMAL, DURATION, FLOAT, INTEGER, parseXsdDate } from '../cells/read-value.js'

type Candidate = readonly [type: ColumnType, fits: (text: string) => boolean]

const integer = (type: IntegerType): Candidate => [
  type,
  (text) =>
    text.length < 30 &&
    INTEGER.test(text) &&
    BigInt(text) >= INTEGER_RANGES[type][0] &&
    BigInt(text) <= INTEGER_RANGES[type][1],
]
const isFloat = (text: string): boolean => FLOAT.test(text) || /^(?:-?INF|NaN)$/.test(text)

/** In ADO.NET's order of preference. */
const CANDIDATES: readonly Candidate[] = [
  ...(['byte', 'sbyte', 'uint16', 'int16', 'uint32', 'int32', 'uint64', 'int64'] as const).map(integer),
  ['decimal', (text) => DECIMAL.test(text) && Math.abs(Number(text)) < 7.9e28],
  ['single', (text) => isFloat(text) && !(Math.abs(Number(text)) > 3.4e38)],
  ['double', isFloat],
  ['boolean', (text) => /^(?:true|false|0|1)$/.test(text)],
  ['timeSpan', (text) => DURATION.test(text)],
  ['dateTime', (text) => /^\d+[-:]/.test(text) && parseXsdDate(text) !== undefined],
]

/** Finds the narrowest type that holds every value that it is shown. */
export class TypeGuess {
  private left: readonly Candidate[] | undefined

  get type(): ColumnType {
    return this.left?.[0]?.[0] ?? 'string'
  }

  see(text: string): void {
    this.left = (this.left ?? CANDIDATES).filter(([, fits]) => fits(text.trim()))
  }
}
