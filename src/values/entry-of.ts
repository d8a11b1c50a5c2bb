/** A Map or a WeakMap. */
type Store<Key, Value> = Pick<Map<Key, Value>, 'has' | 'get'> & { set(key: Key, value: Value): unknown }

/** The value for a key, made on first use. */
export function entryOf<Key, Value>(map: Store<Key, Value>, key: Key, create: (key: Key) => Value): Value {
  if (!map.has(key)) map.set(key, create(key))
  return map.get(key)!
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>()
  for (const item of items) entryOf(groups, keyOf(item), () => []).push(item)
  return groups
}

/** Gives an object a property of any name. It is several times as quick as `Object.fromEntries`, which counts in a row. */
export function setOwn<Value>(object: Record<string, Value>, name: string, value: Value): void {
  if (name in Object.prototype)
    Object.defineProperty(object, name, { value, enumerable: true, writable: true, configurable: true })
  else object[name] = value
}
