const MAX_SHOWN = 60

/** A short form of any value for an error message. It never runs the value's own code. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string')
    return `'${value.length > MAX_SHOWN ? `${value.slice(0, MAX_SHOWN)}…` : value}'`
  if (typeof value === 'function') return 'a function'
  if (typeof value !== 'object' || value === null) return String(value)
  if (value instanceof Date)
    return Number.isNaN(value.getTime()) ? 'an invalid Date' : `the Date ${value.toISOString()}`
  if (value instanceof Uint8Array) return 'binary data'
  return Array.isArray(value) ? 'an array' : 'an object'
}
