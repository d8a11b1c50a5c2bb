import fc from 'fast-check'
import { Binding, BindingList, BindingSource } from 'rowbind'
import { expect, test, vi } from 'vitest'
import { thrownBy } from '../../test/shop.js'

const people = () => [
  { name: 'Cy', age: 41, born: new Date(1985, 0, 2) },
  { name: 'ann', age: 30, born: null },
  { name: 'Bob', age: 25 },
]
const column = (source, name) => Array.from(source, (item) => item.get(name))

test('edits reach the objects, and cancelEdit restores them', () => {
  const array = people()
  const source = new BindingSource(array, undefined, { sort: 'name', filter: 'age > 26' })
  expect(column(source, 'name')).toEqual(['ann', 'Cy'])
  source.moveLast()
  source.beginEdit()
  source.current.age = 42
  source.current.born = '1990-05-06T00:00:00'
  expect(array[0]).toEqual({ name: 'Cy', age: 42, born: new Date(1990, 4, 6) })
  source.cancelEdit()
  expect(array).toEqual(people())
  source.current.name = 'Al'
  expect([array[0].name, source.position, source.itemOf(source.current) === array[0]]).toEqual([
    'Al',
    0,
    true,
  ])
})

test('a new item joins the array when it is committed', () => {
  const array = people()
  const source = new BindingSource(array)
  const item = { name: 'Dee', age: 1 }
  source.on('addingNew', (event) => (event.item = item))
  source.addNew().age = 2
  expect(array.length).toBe(3)
  source.endEdit()
  expect([array[3] === item, item]).toEqual([true, { name: 'Dee', age: 2 }])
})

test("a class's setters can refuse, and its getters are read again", () => {
  class Box {
    #side = 2
    get side() {
      return this.#side
    }
    set side(side) {
      if (side < 0) throw new Error('Not below zero')
      this.#side = side
    }
    get area() {
      return this.#side ** 2
    }
  }
  const source = new BindingSource([new Box()])
  const side = new Binding(source, 'side')
  side.setValue(-1)
  expect([side.error.message, side.value]).toEqual(['Not below zero', 2])
  side.setValue(3)
  source.endEdit()
  expect([source.current.area, new Binding(source, 'area').getState().readOnly]).toEqual([9, true])
})

test('resetItem and resetBindings read direct changes, and the current item stays current', () => {
  const array = people()
  const source = new BindingSource(array)
  source.moveLast()
  const { current } = source
  array[2].age = 26
  source.resetItem()
  expect(current.age).toBe(26)
  array.reverse().push({ name: 'Dee', city: 'Oslo' })
  source.resetBindings()
  expect([source.position, source.current === current, column(source, 'city')]).toEqual([
    0,
    true,
    [null, null, null, 'Oslo'],
  ])
  source.dataSource = array.toReversed()
  expect(source.current.name).toBe('Bob')
})

test('primitives show as their values', () => {
  const array = ['pear', 'fig', 'apple']
  const source = new BindingSource(array, undefined, { sort: 'value' })
  source.current.value = 'lime'
  source.add('date')
  source.remove(source.at(source.find('value', 'PEAR')))
  expect([array, column(source, 'value')]).toEqual([
    ['fig', 'lime', 'date'],
    ['date', 'fig', 'lime'],
  ])
})

test('an empty array takes its columns, its sort and its fields from what comes later', () => {
  const array = []
  const source = new BindingSource(array, undefined, { sort: 'name DESC' })
  const note = new Binding(source, 'note')
  for (const name of ['a', 'b']) source.add({ name })
  note.setText('Hello')
  source.endEdit()
  expect([column(source, 'name'), array]).toEqual([
    ['b', 'a'],
    [{ name: 'a', note: 'Hello' }, { name: 'b' }],
  ])
})

test('an array in a property is a detail', () => {
  const owners = [
    { name: 'Ann', pets: [] },
    { name: 'Bob', pets: [{ kind: 'cat' }] },
  ]
  const pets = new BindingSource(new BindingSource(owners), 'pets')
  pets.addNew().kind = 'dog'
  pets.master.moveNext()
  pets.current.kind = 'lion'
  expect(owners.map((owner) => owner.pets)).toEqual([[{ kind: 'dog' }], [{ kind: 'lion' }]])
})

test('frozen data and iterables are read-only, but filter and sort', () => {
  const frozen = Object.freeze(people().map(Object.freeze))
  for (const items of [frozen, new Set(people()), people().values()]) {
    const source = new BindingSource(items, undefined, { filter: (person) => person.age < 35, sort: 'age' })
    expect([column(source, 'name'), source.allowNew, source.allowEdit, source.allowRemove]).toEqual([
      ['Bob', 'ann'],
      false,
      false,
      false,
    ])
    expect(thrownBy(() => (source.current.age = 1)).code).toBe('Data')
  }
})

test('an async iterable shows rows as they come, and keeps them if it fails', async () => {
  let release
  async function* feed() {
    yield* people()
    await new Promise((resolve) => (release = resolve))
    throw new Error('Cut off')
  }
  const source = new BindingSource(feed(), undefined, { sort: 'age' })
  const errors = vi.fn()
  source.on('dataError', errors)
  await vi.waitFor(() => expect(source.store.getState()).toMatchObject({ count: 3, loading: true }))
  expect([column(source, 'age'), source.position]).toEqual([[25, 30, 41], 0])
  release()
  await vi.waitFor(() =>
    expect(source.store.getState()).toMatchObject({
      count: 3,
      loading: false,
      loadError: new Error('Cut off'),
    }),
  )
  expect(errors).toHaveBeenCalledOnce()
})

test('a BindingList tells its sources, and cancelNew takes back only what has not been ended', () => {
  const list = new BindingList(people(), { create: () => ({ name: 'New', age: 0 }) })
  const [first, second] = [
    new BindingSource(list),
    new BindingSource(list, undefined, { filter: 'age < 28' }),
  ]
  const changes = []
  list.on('listChanged', ({ type }) => changes.push(type))
  list.addNew()
  expect([first.count, second.count]).toEqual([4, 2])
  list.cancelNew()
  list.addNew().age = 50
  list.endNew()
  list.cancelNew()
  expect([list.count, first.at(3).age, second.count]).toEqual([4, 50, 1])
  second.current.age = 27
  expect([list.at(2).age, first.at(2).age, changes.slice(0, 3)]).toEqual([
    27,
    27,
    ['itemAdded', 'itemDeleted', 'itemAdded'],
  ])
})

test('after any changes through a source, the array holds the items that it shows', () => {
  const action = fc.constantFrom(
    (source, n) => source.insert({ n }, n),
    (source, n) => source.addNew({ n }),
    (source, n) => n < source.count && source.removeAt(n),
    (source, n) => source.moveTo(n),
    (source, n) => new Binding(source, 'n').setValue(n),
    (source) => source.cancelEdit(),
    (source) => source.resetBindings(),
  )
  const property = fc.property(fc.array(fc.tuple(action, fc.nat(5)), { maxLength: 25 }), (steps) => {
    const array = [{ n: 7 }, { n: 8 }, { n: 9 }]
    const source = new BindingSource(array)
    for (const [act, n] of steps) {
      act(source, n)
      const committed = [...source].filter(({ isNew }) => !isNew)
      expect(array.map((item, i) => [item.n, item === source.itemOf(committed[i])])).toEqual(
        committed.map((item) => [item.n, true]),
      )
    }
  })
  fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 200) })
})

test('an edit leaves alone what the application or another source has done to the array', () => {
  const [ann, bob, cy, di] = ['Ann', 'Bob', 'Cy', 'Di'].map((name) => ({ name, age: 1 }))
  const array = [ann, bob]
  const [first, second] = [new BindingSource(array), new BindingSource(array)]
  array.unshift(cy)
  second.add(di)
  ann.age = 40
  first.current.name = 'Anne'
  first.removeAt(1)
  expect(array).toEqual([cy, { name: 'Anne', age: 40 }, di])
  expect(first.current.age).toBe(40)
})

test('cancelEdit puts back the very values, also after the items were read again', () => {
  const born = new Date(2000, 0, 1)
  const item = { name: 'Ann', born, nick: undefined, age: 1 }
  const source = new BindingSource([item, { town: 'Rye' }])
  source.beginEdit()
  Object.assign(source.current, { name: 'X', born: '2001-01-01T00:00:00', nick: 'x', town: 'x' })
  item.age = 2
  source.resetBindings()
  expect([source.current.name, source.current.age]).toEqual(['X', 2])
  source.cancelEdit()
  expect(item).toStrictEqual({ name: 'Ann', born, nick: undefined, age: 2 })
  expect(item.born).toBe(born)
})

test('a getter follows an open edit, even one that gives a new object each time', () => {
  class Line {
    quantity = 1
    get total() {
      return this.quantity * 2
    }
    get parts() {
      return [this.quantity]
    }
  }
  const source = new BindingSource([new Line()])
  const total = new Binding(source, 'total')
  new Binding(source, 'quantity').setValue(4)
  expect(total.value).toBe(8)
  source.cancelEdit()
  expect(total.value).toBe(2)
})

test('nulls and frozen items among others stay as they are, and refuse edits with a reason', () => {
  const array = [Object.freeze({ n: 1 }), null, undefined, { n: 2 }, { n: 3 }]
  const source = new BindingSource(array)
  expect(() => (source.at(0).n = 5)).toThrow('the item is frozen')
  expect(() => (source.at(1).n = 5)).toThrow('holds no object')
  source.at(3).n = 5
  source.removeAt([...source].length - 1)
  expect(array).toStrictEqual([{ n: 1 }, null, undefined, { n: 5 }])
  expect(new BindingSource(Object.freeze([new Date()])).allowEdit).toBe(false)
  expect(() => new BindingList(Object.freeze([1])).add(2)).toThrow('frozen')
})

test('an array that cannot be read again is left as the application made it', () => {
  const array = [{ n: 1 }, { n: 2 }]
  const source = new BindingSource(array)
  array.push({ n: 'three' })
  expect(() => source.resetBindings()).toThrow('three')
  expect(array).toEqual([{ n: 1 }, { n: 2 }, { n: 'three' }])
  expect(source.itemOf(source.at(1))).toBe(array[1])
})

test('a primitive that is removed during its edit leaves the array', () => {
  const array = [1, 2]
  const source = new BindingSource(array)
  new Binding(source, 'value').setValue(7)
  source.removeCurrent()
  expect(array).toEqual([2])
})

test('of equal items, the one at the position is removed', () => {
  const twin = { n: 1 }
  for (const array of [
    [1, 2, 1],
    [twin, { n: 2 }, twin],
  ]) {
    const expected = array.slice(0, 2)
    new BindingSource(array).removeAt(2)
    expect(array).toEqual(expected)
  }
})
