const isPlain = (value: unknown): value is Record<string, unknown> =>
  Array.isArray(value) ||
  (typeof value === 'object' &&
    value !== null &&
    Object.getPrototypeOf(value) === Object.prototype &&
    !Object.isFrozen(value))

/**
 * `next`, with each part that equals the same part of `previous` replaced by that, so that React can skip it.
 * It goes into plain objects and arrays, and may change those of `next`. Anything else is equal only to itself.
 */
export function reuse<T>(previous: unknown, next: T): T {
  if (previous === next || !isPlain(previous) || !isPlain(next) || Object.isFrozen(next)) return next
  const parts: Record<string, unknown> = next
  const keys = Object.keys(parts)
  let same = keys.length === Object.keys(previous).length && Array.isArray(previous) === Array.isArray(next)
  for (const key of keys) {
    parts[key] = reuse(previous[key], parts[key])
    same &&= Object.is(parts[key], previous[key]) && Object.hasOwn(previous, key)
  }
  return same ? (previous as T) : next
}
