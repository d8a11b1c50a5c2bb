import { BindingSource } from 'rowbind'
import { expectTypeOf, test } from 'vitest'

test('objects keep their columns among nulls, and a list of Dates takes a Date', () => {
  expectTypeOf(new BindingSource([{ age: 1 }, null]).current!.age).toEqualTypeOf<number | null>()
  expectTypeOf(new BindingSource([new Date()]).add(new Date()).value).toEqualTypeOf<string>()
})

const lone: string | undefined = new BindingSource({ title: 't' }).current?.title
void lone
// @ts-expect-error A promise has yet to be awaited.
void new BindingSource(Promise.resolve([1]))
