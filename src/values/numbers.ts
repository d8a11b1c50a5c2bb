import type { ColumnType } from './column-type.js'

/** The least and greatest value of each integer type. */
export const INTEGER_RANGES = {
  byte: [0, 255],
  sbyte: [-128, 127],
  int16: [-32768, 32767],
  uint16: [0, 65535],
  int32: [-2147483648, 2147483647],
  uint32: [0, 4294967295],
  int64: [-(2n ** 63n), 2n ** 63n - 1n],
  uint64: [0n, 2n ** 64n - 1n],
} as const

export type IntegerType = keyof typeof INTEGER_RANGES

export function isIntegerType(type: string): type is IntegerType {
  return Object.hasOwn(INTEGER_RANGES, type)
}

export function isFloatType(type: string): type is 'single' | 'double' {
  return type === 'double' || type === 'single'
}

export function isBigIntType(type: string): type is 'int64' | 'uint64' {
  return type === 'int64' || type === 'uint64'
}

export function isNumericType(type: ColumnType): boolean {
  return type === 'decimal' || isFloatType(type) || isIntegerType(type)
}

export function roundHalfEven(value: number): number {
  const rounded = Math.round(value)
  return (rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded) + 0
}

/** The shortest number that stands for the same 32-bit float, so that 0.1 reads back as 0.1. */
export function toSingle(value: number): number {
  const single = Math.fround(value)
  if (!Number.isFinite(single) || (Number.isInteger(single) && Math.abs(single) <= 2 ** 24)) return single
  // A normal float is sure of six digits, so a shorter form shows as trailing zeros.
  for (let digits = Math.abs(single) < 2 ** -126 ? 1 : 6; ; digits++) {
    const short = Number(single.toPrecision(digits))
    if (Math.fround(short) === single) return short
  }
}

/** A float as .NET Framework's `ToString` writes it. */
export function floatToText(value: number, significantDigits: number): string {
  if (!Number.isFinite(value)) return String(value)
  const [mantissa, exponentText] = value.toExponential(significantDigits - 1).split('e')
  const exponent = Number(exponentText)
  if (exponent > -5 && exponent < significantDigits) return String(Number(`${mantissa}e${exponent}`))
  return `${Number(mantissa)}E${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`
}

const FLOAT = /^[+-]?(?:\d[\d,]*(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i

/** A float as .NET reads one, or null. */
export function parseFloatText(text: string): number | null {
  const trimmed = text.trim()
  if (FLOAT.test(trimmed)) return Number(trimmed.replaceAll(',', ''))
  return trimmed === 'NaN' || trimmed === 'Infinity' || trimmed === '-Infinity' ? Number(trimmed) : null
}
