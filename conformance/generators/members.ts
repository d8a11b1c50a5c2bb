// Scenarios for what the random walks never do: schema changes on rows, null and empty arguments, and the order of events.
//   node --import tsx conformance/generators/members.ts > CASES.jsonl
import type { Scenario } from '../runner/scenarios.js'

type Step = Record<string, unknown>
type Cases = Record<string, Step | Step[]>

const schema = {
  tables: [
    {
      name: 'P',
      columns: [
        { name: 'id', type: 'int32' },
        { name: 'name', type: 'string', maxLength: 5 },
        { name: 'n', type: 'int32' },
        { name: 'code', type: 'string' },
      ],
      primaryKey: ['id'],
    },
    {
      name: 'C',
      columns: [
        { name: 'id', type: 'int32' },
        { name: 'p', type: 'int32' },
        { name: 'n', type: 'int32' },
        { name: 'twice', type: 'int32', expression: 'n * 2' },
      ],
      primaryKey: ['id'],
    },
  ],
  relations: [{ name: 'PC', parent: { table: 'P', columns: ['id'] }, child: { table: 'C', columns: ['p'] } }],
}
const rows = {
  P: [
    { id: 3, name: 'Cy', n: 1, code: 'c' },
    { id: 1, name: 'alice', n: null, code: 'a' },
    { id: 2, name: 'cy', n: 1, code: 'b' },
  ],
  C: [
    { id: 20, p: 1, n: 3 },
    { id: 10, p: 3, n: 2 },
    { id: 30, p: 3, n: 9 },
  ],
}

const step = (op: string, on: string, rest: Step = {}): Step => ({ op, on, ...rest })
const set = (on: string, column: string, value: unknown): Step => step('set', on, { column, value })
const add = (type: string, rest: Step = {}): Step => step('addColumn', 'P', { name: 'x', type, ...rest })
const column = (path: string, rest: Step): Step =>
  step('configureColumn', path[0]!, { column: path.slice(2), ...rest })
const key = (on: string, primaryKey: string[] | null): Step => step('configure', on, { primaryKey })
const unique = (columns: string[], rest: Step = {}): Step => step('addUnique', 'P', { columns, ...rest })
const end = (path: string): Step => ({ table: path[0], columns: [path.slice(2)] })
const relate = (parent: string, child: string, rest: Step = {}): Step =>
  step('addRelation', 'ds', { name: 'X', parent: end(parent), child: end(child), ...rest })
const select = (rest: Step): Step => step('select', 'P', { ordered: true, ...rest })

const SCHEMA_CHANGES: Cases = {
  'a plain column': add('string'),
  'a column with a default': add('int32', { defaultValue: 7 }),
  'a required column with a default': add('string', { allowNull: false, defaultValue: 'd' }),
  'a read-only column': [add('int32', { readOnly: true }), set('P#0', 'x', 1)],
  'a column with a length': [add('string', { maxLength: 1 }), set('P#0', 'x', 'ab')],
  'a computed column': add('int32', { expression: 'n + id' }),
  'a column that sums children': add('int32', { expression: 'Sum(Child.n)' }),
  'a column with an unknown name in it': add('int32', { expression: 'nope + 1' }),
  'a column with a malformed expression': add('int32', { expression: 'n +' }),
  'a column whose name is taken': add('int32', { name: 'n' }),
  'a column whose name differs by case': add('int32', { name: 'N' }),
  'columns with no names': [add('int32', { name: '' }), add('int32', { name: '' })],
  'required, with a null': column('P.n', { allowNull: false }),
  'required, with no null': [column('P.code', { allowNull: false }), set('P#0', 'code', null)],
  'a length that fits': [column('P.code', { maxLength: 1 }), set('P#0', 'code', 'ab')],
  'a length that is too short': column('P.name', { maxLength: 2 }),
  'a length on a number': column('P.n', { maxLength: 2 }),
  'no length': [column('P.name', { maxLength: -1 }), set('P#0', 'name', 'much longer')],
  'any negative length is none': column('P.name', { maxLength: -5 }),
  'no length on a number': column('P.n', { maxLength: -1 }),
  'read-only and back': [
    column('P.n', { readOnly: true }),
    set('P#0', 'n', 5),
    column('P.n', { readOnly: false }),
    set('P#0', 'n', 6),
  ],
  'a new default': [column('P.n', { defaultValue: '8' }), step('add', 'P', { values: { id: 7 } })],
  'a null default': [column('P.n', { defaultValue: 8 }), column('P.n', { defaultValue: null })],
  'another expression': column('C.twice', { expression: 'n * 3' }),
  'a circular expression': column('C.twice', { expression: 'twice + 1' }),
  'a caption': column('P.n', { caption: 'Number' }),
  'a null caption': [column('P.n', { caption: 'Number' }), column('P.n', { caption: null })],
  'an empty caption': column('P.n', { caption: '' }),
  'a blank expression on a stored column': column('P.n', { expression: '   ' }),
  'an empty expression on a stored column': column('P.n', { expression: '' }),
  'a null expression on a stored column': column('P.n', { expression: null }),
  'another key': [key('C', ['n']), step('find', 'C', { key: [2] })],
  'a key of two columns': key('C', ['p', 'id']),
  'the same key': key('P', ['id']),
  'a null key': [key('C', null), step('find', 'C', { key: [10] })],
  'an empty key': key('C', []),
  'a unique constraint': [unique(['code']), set('P#0', 'code', 'A')],
  'a named unique constraint': unique(['code', 'n'], { name: 'U' }),
  'a unique constraint with an empty name': unique(['code'], { name: '' }),
  'a unique constraint on repeats': unique(['name']),
  'a constraint name that is taken': [unique(['code'], { name: 'U' }), unique(['id', 'n'], { name: 'U' })],
  'a unique constraint while constraints are off': [
    step('configure', 'ds', { enforceConstraints: false }),
    unique(['n']),
  ],
  'a relation with no constraint': [
    relate('P.id', 'C.n', { constraint: false }),
    step('getChildRows', 'P#0', { relation: 'X' }),
  ],
  'a relation of a table to itself': [relate('P.id', 'P.n'), step('getChildRows', 'P#1', { relation: 'X' })],
  'a relation between different types': relate('P.code', 'C.n'),
  'a relation whose name is taken': relate('P.id', 'C.n', { name: 'PC', constraint: false }),
  'a relation with no name': [
    relate('P.id', 'C.n', { name: '', constraint: false }),
    step('getChildRows', 'P#0', { relation: 'Relation1' }),
  ],
}

/** ADO.NET leaves these half done, where rowbind undoes them, so only the error is compared. */
const REFUSED_HALF_WAY: Cases = {
  'a unique column': add('int32', { unique: true }),
  'a key with repeats': key('C', ['p']),
}

/** Each schema change is made on clean rows, and again on rows in every state. */
const UNSETTLE = [
  set('P#0', 'code', 'z'),
  step('delete', 'P#2'),
  step('add', 'P', { values: { id: 4, name: 'Cy', n: 1, code: 'd' } }),
  set('C#0', 'n', 4),
]

const view = step('view', 'P', { as: 'v', rowFilter: 'n = 1', sort: 'name' })
const ARGUMENTS: Cases = {
  'select with nothing': select({}),
  'select with nulls': select({ filter: null, sort: null }),
  'select with empty text': select({ filter: '', sort: '' }),
  'select with a blank filter': select({ filter: '  ', sort: 'name DESC' }),
  'select of both versions': [
    set('P#0', 'n', 5),
    select({ states: ['modifiedCurrent', 'modifiedOriginal'] }),
  ],
  'select of both versions, sorted apart': [
    set('P#0', 'n', -5),
    select({ sort: 'n', states: ['currentRows', 'modifiedOriginal'] }),
  ],
  'select of no states': select({ states: ['none'] }),
  'compute with a null filter': step('compute', 'C', { expression: 'Max(n)', filter: null }),
  'compute with an empty filter': step('compute', 'C', { expression: 'Count(n)', filter: '' }),
  'compute of nothing': ['', null].map((expression) => step('compute', 'C', { expression, filter: null })),
  'find with a null': step('find', 'P', { key: [null] }),
  'find with no values': step('find', 'P', { key: [] }),
  'a null filter and sort on a view': [
    view,
    step('configure', 'v', { rowFilter: null }),
    step('configure', 'v', { sort: null }),
    step('dump', 'v'),
  ],
  'a blank filter on a view': [view, step('configure', 'v', { rowFilter: ' ' }), step('dump', 'v')],
  'a view searched for null': [
    view,
    step('find', 'v', { key: [null] }),
    step('findRows', 'v', { key: [null] }),
  ],
  'a table of no columns from a view': [view, step('toTable', 'v', { columns: [] })],
  'null errors': [
    step('setError', 'P#0', { text: 'e' }),
    step('setError', 'P#0', { text: 'e', column: 'n' }),
    step('setError', 'P#0', { text: null }),
    step('setError', 'P#0', { text: null, column: 'n' }),
  ],
  'an empty column name': [step('get', 'P#0', { column: '' }), set('P#0', '', 1)],
  'empty text in each type': [set('P#0', 'name', ''), set('P#0', 'n', '')],
  'no items': step('setItems', 'P#0', { items: [] }),
  'fewer items than columns': step('setItems', 'P#2', { items: [2, null] }),
  'more items than columns': step('setItems', 'P#2', { items: [2, 'a', 1, 'b', 5] }),
  'a row with no values': step('add', 'P', { values: {} }),
  'a null parent': step('setParentRow', 'C#0', { relation: 'PC', row: null }),
  'another parent': step('setParentRow', 'C#0', { relation: 'PC', row: 'P#2' }),
  'a load of no rows': step('load', 'P', { rows: [], option: 'upsert' }),
  'a merge of no rows': [
    step('clone', 'ds', { as: 'b' }),
    step('merge', 'ds', { source: 'b', preserveChanges: false }),
  ],
  'a merge of itself': step('merge', 'ds', { source: 'ds', preserveChanges: false }),
  'a merge of a constraint whose name is taken': [
    step('copy', 'ds', { as: 'b' }),
    unique(['code'], { name: 'U' }),
    step('addUnique', 'b.P', { columns: ['id', 'n'], name: 'U' }),
    step('merge', 'ds', { source: 'b', preserveChanges: false }),
    step('describe', 'P'),
  ],
}

const EVENTS: Cases = {
  'an assignment': set('P#2', 'name', 'a'),
  'an edit': [step('beginEdit', 'P#2'), set('P#2', 'name', 'a'), set('P#2', 'n', 4), step('endEdit', 'P#2')],
  'a cancelled edit': [step('beginEdit', 'P#2'), set('P#2', 'name', 'a'), step('cancelEdit', 'P#2')],
  'a refused assignment': set('P#2', 'id', 1),
  'several items': step('setItems', 'P#2', { items: [2, 'a', 5] }),
  'a new row': [step('newRow', 'P', { as: 'r' }), set('r', 'id', 9), step('add', 'P', { row: 'r' })],
  'a row of values': step('add', 'P', { values: { id: 9 } }),
  'a pending row': [step('addNew', 'vP', { as: 'r' }), set('r', 'id', 9), step('endEdit', 'r')],
  'a cancelled pending row': [step('addNew', 'vP', { as: 'r' }), step('cancelEdit', 'r')],
  'a delete': step('delete', 'P#2'),
  'a removal': step('remove', 'P#2'),
  'a delete that cascades': step('delete', 'P#0'),
  'a key change that cascades': set('P#0', 'id', 8),
  'a new parent': step('setParentRow', 'C#0', { relation: 'PC', row: 'P#2' }),
  'accepting a row': [set('P#2', 'name', 'a'), step('acceptChanges', 'P#2')],
  'rejecting a row': [set('P#2', 'name', 'a'), step('rejectChanges', 'P#2')],
  'accepting everything': [set('P#2', 'name', 'a'), step('delete', 'C#0'), step('acceptChanges', 'ds')],
  'rejecting everything': [set('P#2', 'name', 'a'), step('delete', 'C#0'), step('rejectChanges', 'ds')],
  'clearing a table': step('clear', 'C'),
  'clearing everything': step('clear', 'ds'),
  'a new column': add('int32'),
  'a row error': ['e', 'e', ''].map((text) => step('setError', 'P#0', { text })),
  'an empty row error': ['', ''].map((text) => step('setError', 'P#0', { text })),
  'an empty row error, then none at all': [step('setError', 'P#0', { text: '' }), step('clearErrors', 'P#0')],
  'an empty column error': [
    step('setError', 'P#0', { text: '', column: 'n' }),
    step('setError', 'P#0', { text: '' }),
    step('clearErrors', 'P#0'),
  ],
  'a column error': ['e', 'e', ''].map((text) => step('setError', 'P#0', { text, column: 'n' })),
}

const WATCH_ALL = [
  step('view', 'P', { as: 'vP', sort: 'name' }),
  step('view', 'C', { as: 'vC' }),
  ...['P', 'C', 'vP', 'vC'].map((on) => step('watch', on, { into: 'ds' })),
]
const DESCRIBE = [step('describe', 'P'), step('describe', 'C'), step('dump', 'ds')]

function scenarios(kind: string, cases: Cases, before: Step[], after: Step[]): Scenario[] {
  return Object.entries(cases).map(
    ([title, steps]) =>
      ({
        id: `${kind}-${title.replace(/\W+/g, '-')}`,
        schema,
        rows,
        steps: [...before, ...[steps].flat(), ...after],
      }) as Scenario,
  )
}

for (const scenario of [
  ...scenarios('schema', SCHEMA_CHANGES, [], DESCRIBE),
  ...scenarios('schema-changed-rows', SCHEMA_CHANGES, UNSETTLE, DESCRIBE),
  ...scenarios('schema', REFUSED_HALF_WAY, [], []),
  ...scenarios('arguments', ARGUMENTS, [], [step('dump', 'P'), step('dump', 'C')]),
  ...scenarios('events', EVENTS, WATCH_ALL, [step('events', 'ds')]),
])
  console.log(JSON.stringify(scenario))
