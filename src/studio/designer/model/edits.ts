import {
  type ColumnSchema,
  DataColumn,
  DataRelation,
  type RelationEnd,
  type RelationSchema,
} from '../../../data/contract.js'
import {
  type ColumnType,
  isIntegerType,
  isNumericType,
  isTextType,
  RowbindError,
} from '../../../values/contract.js'
import {
  columnIn,
  type Design,
  type Link,
  linksOf,
  sameNames,
  type TableDesign,
  tableIn,
  uniquesOf,
} from './design.js'
import { renameInExpressions } from './expressions.js'

// Each edit gives a new design, with whatever must follow from it. Whether that is valid is for `dataSetOf` to say.

type Named<T> = readonly (readonly [string, T])[]

export const COUNTED = { seed: -1, step: -1 } as const

function checkName(name: string, taken: Named<unknown>, what: string): void {
  if (name.trim() === '') throw new RowbindError('Argument', `A ${what} needs a name.`)
  if (taken.some(([other]) => other === name))
    throw new RowbindError('DuplicateName', `There is a ${what} called ${name} already.`)
}

const replaced = <T>(list: Named<T>, name: string, change: (item: T) => T): Named<T> =>
  list.map((entry) => (entry[0] === name ? [name, change(entry[1])] : entry))

const renamed = <T>(list: Named<T>, from: string, to: string): Named<T> =>
  list.map((entry) => (entry[0] === from ? [to, entry[1]] : entry))

/** Changes each relation and foreign key, and drops those for which `change` gives nothing. */
function mapLinks(design: Design, change: (link: RelationSchema) => RelationSchema | undefined): Design {
  const map = (links: Named<RelationSchema>): Named<RelationSchema> =>
    links.flatMap(([name, link]) => {
      const changed = change(link)
      return changed ? [[name, changed] as const] : []
    })
  return { ...design, relations: map(design.relations), foreignKeys: map(design.foreignKeys) }
}

const mapEnds = (design: Design, change: (end: RelationEnd) => RelationEnd): Design =>
  mapLinks(design, (link) => ({ ...link, parent: change(link.parent), child: change(link.child) }))

const touches = ({ parent, child }: RelationSchema, table: string, column?: string): boolean =>
  [parent, child].some((end) => end.table === table && (column === undefined || end.columns.includes(column)))

export function changeTable(design: Design, name: string, changes: Partial<TableDesign>): Design {
  return { ...design, tables: replaced(design.tables, name, (table) => ({ ...table, ...changes })) }
}

/** A new table starts with a key that the database numbers. */
export function addTable(design: Design, name: string): Design {
  const table: TableDesign = {
    columns: [['ID', { type: 'int32', autoIncrement: COUNTED }]],
    primaryKey: ['ID'],
  }
  return { ...design, tables: [...design.tables, [name, table]] }
}

export function renameTable(design: Design, from: string, to: string): Design {
  checkName(to, design.tables, 'table')
  const queries =
    design.queries &&
    Object.fromEntries(
      Object.entries(design.queries).map(([name, query]) => [
        name,
        query.table === from ? { ...query, table: to } : query,
      ]),
    )
  return {
    ...mapEnds(design, (end) => (end.table === from ? { ...end, table: to } : end)),
    tables: renamed(design.tables, from, to),
    queries,
  }
}

export function removeTable(design: Design, name: string): Design {
  return {
    ...mapLinks(design, (link) => (touches(link, name) ? undefined : link)),
    tables: design.tables.filter(([other]) => other !== name),
  }
}

export function addColumn(
  design: Design,
  table: string,
  name: string,
  column: ColumnSchema = { type: 'string' },
): Design {
  return changeTable(design, table, { columns: [...tableIn(design, table).columns, [name, column]] })
}

export function changeColumn(design: Design, table: string, name: string, changes: object): Design {
  return changeTable(design, table, {
    columns: replaced(tableIn(design, table).columns, name, (column) => ({ ...column, ...changes })),
  })
}

export function moveColumn(design: Design, table: string, from: number, to: number): Design {
  const { columns } = tableIn(design, table)
  return changeTable(design, table, { columns: columns.toSpliced(from, 1).toSpliced(to, 0, columns[from]!) })
}

/** Both ends of a relation have one type, so every column that is tied to this one follows it. */
export function setType(design: Design, table: string, name: string, type: ColumnType): Design {
  const column = columnIn(tableIn(design, table), name)
  if (column.type === type) return design
  const isAlike =
    (isNumericType(type) && isNumericType(column.type)) || (isTextType(type) && isTextType(column.type))
  let changed = changeColumn(design, table, name, {
    type,
    ...(!isAlike && { defaultValue: undefined, choices: undefined }),
    ...(type !== 'string' && { maxLength: undefined, exact: undefined }),
    ...(!isIntegerType(type) && { autoIncrement: undefined }),
    ...{
      precision: undefined,
      scale: undefined,
      xml: column.xml && { ...column.xml, type: undefined, dateTimeMode: undefined },
    },
  })
  for (const { parent, child } of linksOf(design)) {
    for (const [near, far] of [
      [parent, child],
      [child, parent],
    ] as const)
      if (near.table === table && near.columns.includes(name))
        changed = setType(changed, far.table, far.columns[near.columns.indexOf(name)]!, type)
  }
  return changed
}

/** The same table with one column called otherwise, or with no `to`, gone, wherever the table lists it. */
function withoutName(table: TableDesign, from: string, to?: string): Partial<TableDesign> {
  const names = (list: readonly string[]): string[] =>
    list.flatMap((name) => (name === from ? (to ?? []) : name))
  // What is left of a key is no key.
  const key = (list: readonly string[] = []): string[] =>
    to === undefined && list.includes(from) ? [] : names(list)
  const { lockedWhen: lock, displayMember } = table
  return {
    columns:
      to === undefined ? table.columns.filter(([name]) => name !== from) : renamed(table.columns, from, to),
    primaryKey: key(table.primaryKey),
    unique: uniquesOf(table)
      .map((unique) => ({ ...unique, columns: key(unique.columns) }))
      .filter(({ columns }) => columns.length > 0),
    displayMember: displayMember === from ? to : displayMember,
    lockedWhen: typeof lock === 'object' && lock.except ? { ...lock, except: names(lock.except) } : lock,
  }
}

export function renameColumn(design: Design, table: string, from: string, to: string): Design {
  checkName(to, tableIn(design, table).columns, 'column')
  const rewritten = renameInExpressions(design, (named) =>
    named instanceof DataColumn && named.table.name === table && named.name === from ? to : undefined,
  )
  const relinked = mapEnds(rewritten, (end) =>
    end.table === table ? { ...end, columns: end.columns.map((name) => (name === from ? to : name)) } : end,
  )
  return changeTable(relinked, table, withoutName(tableIn(relinked, table), from, to))
}

export function removeColumn(design: Design, table: string, name: string): Design {
  return changeTable(
    mapLinks(design, (link) => (touches(link, table, name) ? undefined : link)),
    table,
    withoutName(tableIn(design, table), name),
  )
}

/** The old key's constraint goes with it, unless a relation needs that. */
export function setPrimaryKey(design: Design, name: string, primaryKey: readonly string[]): Design {
  const table = tableIn(design, name)
  return changeTable(design, name, {
    primaryKey,
    unique: uniquesOf(table).filter(({ columns }) => !sameNames(columns, table.primaryKey)),
  })
}

export function addUnique(design: Design, name: string, columns: readonly string[]): Design {
  return changeTable(design, name, {
    unique: [...uniquesOf(tableIn(design, name)), { columns, distinctNulls: true }],
  })
}

export function removeUnique(design: Design, name: string, columns: readonly string[]): Design {
  const user = linksOf(design).find(
    ({ parent, constraint }) =>
      constraint !== false && parent.table === name && sameNames(parent.columns, columns),
  )
  if (user)
    throw new RowbindError('Argument', `The relation ${user.name} refers to this key. Remove that first.`)
  return changeTable(design, name, {
    unique: uniquesOf(tableIn(design, name)).filter((unique) => !sameNames(unique.columns, columns)),
  })
}

/** The child's columns take the types of the parent's. One that its table lacks is added. */
export function addRelation(design: Design, name: string, relation: RelationSchema): Design {
  checkName(name, design.relations, 'relation')
  const { parent, child } = relation
  let changed = design
  child.columns.forEach((column, i) => {
    const { type, maxLength, precision, scale, exact } = columnIn(
      tableIn(design, parent.table),
      parent.columns[i]!,
    )
    changed = tableIn(changed, child.table).columns.some(([other]) => other === column)
      ? changeColumn(setType(changed, child.table, column, type), child.table, column, {
          exact,
          autoIncrement: undefined,
        })
      : addColumn(changed, child.table, column, { type, maxLength, precision, scale, exact } as ColumnSchema)
  })
  return { ...changed, relations: [...changed.relations, [name, relation]] }
}

export function changeLink(
  design: Design,
  { list, name, parent, child }: Link,
  changes: Partial<RelationSchema>,
): Design {
  const isSame = (a: RelationEnd, b: RelationEnd): boolean =>
    a.table === b.table && sameNames(a.columns, b.columns)
  // A relation's foreign key may have a name of its own, and is then listed apart with the same rules.
  const twins = mapLinks(design, (link) =>
    !('constraint' in changes) && isSame(link.parent, parent) && isSame(link.child, child)
      ? { ...link, ...changes }
      : link,
  )
  return {
    ...twins,
    [list]: replaced<RelationSchema>(twins[list], name, (link) => ({ ...link, ...changes })),
  }
}

export function renameLink(design: Design, { list, name: from }: Link, to: string): Design {
  checkName(to, design[list], 'relation')
  const rewritten =
    list === 'relations'
      ? renameInExpressions(design, (named) =>
          named instanceof DataRelation && named.name === from ? to : undefined,
        )
      : design
  return { ...rewritten, [list]: renamed(design[list], from, to) }
}

export function removeLink(design: Design, { list, name }: Link): Design {
  return { ...design, [list]: design[list].filter(([other]) => other !== name) }
}

/** Takes just these of a source's tables and columns, with the keys and relations among them. What the source lacks stays. */
export function takeFrom(
  design: Design,
  source: Design,
  chosen: ReadonlyMap<string, ReadonlySet<string>>,
): Design {
  const has = (list: Named<unknown>, name: string): boolean => list.some(([other]) => other === name)
  const holds = (within: Design, { table, columns }: RelationEnd): boolean =>
    has(within.tables, table) && columns.every((name) => has(tableIn(within, table).columns, name))
  const isWithin = (within: Design, { parent, child }: RelationSchema): boolean =>
    holds(within, parent) && holds(within, child)
  let taken = design
  for (const [name, table] of source.tables) {
    const wanted = chosen.get(name)
    if (!wanted?.size) {
      if (has(taken.tables, name)) taken = removeTable(taken, name)
      continue
    }
    if (!has(taken.tables, name)) taken = { ...taken, tables: [...taken.tables, [name, table]] }
    for (const [column, definition] of table.columns) {
      const isThere = has(tableIn(taken, name).columns, column)
      if (isThere !== wanted.has(column))
        taken = isThere ? removeColumn(taken, name, column) : addColumn(taken, name, column, definition)
    }
    const key = { table: name, columns: table.primaryKey ?? [] }
    if (holds(taken, key) && !holds(design, key) && !tableIn(taken, name).primaryKey?.length)
      taken = setPrimaryKey(taken, name, key.columns)
  }
  // A relation that could have been there before has been removed on purpose.
  for (const list of ['relations', 'foreignKeys'] as const)
    taken = {
      ...taken,
      [list]: [
        ...taken[list],
        ...source[list].filter(
          ([name, link]) => isWithin(taken, link) && !isWithin(design, link) && !has(taken[list], name),
        ),
      ],
    }
  return taken
}
