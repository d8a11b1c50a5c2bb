export const KEY_HEADER = 'Idempotency-Key'
/** Is `true` on an answer that was recorded for an earlier request with the same key. */
export const REPLAYED_HEADER = 'Idempotency-Replayed'

const UUID_V7 = /^[\da-f]{8}-[\da-f]{4}-7[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/i

/** A version 7 UUID, which starts with its time in milliseconds. */
export function createIdempotencyKey(now: number = Date.now()): string {
  // Unlike `randomUUID`, this is also there on a page served over plain HTTP.
  const bytes = crypto.getRandomValues(new Uint8Array(10))
  bytes[0] = 0x70 | (bytes[0]! & 0x0f)
  bytes[2] = 0x80 | (bytes[2]! & 0x3f)
  const random = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('')
  const digits = Math.floor(now).toString(16).padStart(12, '0') + random
  return digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-')
}

/** When a key was made, in milliseconds since 1970, or undefined for text that is not a key. */
export function timeOfKey(key: string): number | undefined {
  return UUID_V7.test(key) ? parseInt(key.slice(0, 8) + key.slice(9, 13), 16) : undefined
}
