/** The README's first `tsx` block. */
export function exampleIn(readme: string): string {
  const example = /^```tsx\r?\n(.*?)^```/ms.exec(readme)?.[1]
  if (!example) throw new Error('The README has no tsx block.')
  return example
}

/** The part of the example that a server shares with it, as a module that exports `shop`. */
export function schemaIn(example: string): string {
  const end = example.search(/^.*new DataSet\(shop\)/m)
  if (end < 0) throw new Error("The README's example no longer has `new DataSet(shop)` after its schema.")
  const schema = example.slice(0, end).replace(/^import [^']*'(?!rowbind')[^']*'\r?\n/gm, '')
  return /^export const shop\b/m.test(schema) ? schema : `${schema}export { shop }\n`
}
