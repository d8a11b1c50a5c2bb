import type { DataColumn, DataRelation, DataTable } from '../data/contract.js'
import { isNumericType, isTextType, RowbindError } from '../values/contract.js'
import type { Warn } from './warn.js'
import { literal, Names, pascalCase, propertyKey, quote } from './code.js'

// A typed DataSet's annotations rename things in code alone. Rows keep the stored names, which expressions, XML and
// SQL use, so the annotated names go on a small class around a row.

/** What the module calls a table's row type and, if the table has annotations, its class. */
export interface TableNames {
  readonly rowType: string
  readonly className: string | undefined
}

export type NamesByTable = ReadonlyMap<DataTable, TableNames>

type Annotation = 'typedName' | 'typedPlural' | 'typedParent' | 'typedChildren' | 'nullValue'

function annotation(
  { extendedProperties }: DataTable | DataColumn | DataRelation,
  name: Annotation,
): string | undefined {
  const value = extendedProperties[name]
  return typeof value === 'string' && (value !== '' || name === 'nullValue') ? value : undefined
}

const singularOf = (table: DataTable): string => annotation(table, 'typedName') ?? table.name
const pluralOf = (table: DataTable): string => annotation(table, 'typedPlural') ?? singularOf(table)

function needsClass(table: DataTable): boolean {
  return (
    table.columns.some(
      (column) => (annotation(column, 'typedName') ?? annotation(column, 'nullValue')) !== undefined,
    ) ||
    table.childRelations.some((relation) => annotation(relation, 'typedChildren')) ||
    table.parentRelations.some((relation) => annotation(relation, 'typedParent'))
  )
}

export function nameTables(tables: readonly DataTable[], names: Names): NamesByTable {
  return new Map(
    tables.map((table) => {
      const base = pascalCase(singularOf(table))
      return [
        table,
        {
          rowType: names.take(`${base}Row`),
          className: needsClass(table) ? names.take(`Typed${base}`) : undefined,
        },
      ]
    }),
  )
}

/** The code for what a null reads as. Undefined leaves it null. */
function nullCode(column: DataColumn, warn: Warn): string | undefined {
  const { type, name, table } = column
  const value = annotation(column, 'nullValue')
  if (value === undefined || value === '_null' || !column.allowNull) return undefined
  if (value === '_throw') return `missing(${quote(`${table.name}.${name}`)})`
  try {
    const empty =
      isTextType(type) || type === 'binary'
        ? ''
        : isNumericType(type)
          ? 0
          : type === 'boolean'
            ? false
            : value
    return literal(column.convert(value === '_empty' ? empty : value))
  } catch (error) {
    if (!(error instanceof RowbindError)) throw error
    warn(`The nullValue of ${table.name}.${name} was left out, as it is no ${type}.`)
    return undefined
  }
}

function columnMembers(column: DataColumn, key: string, warn: Warn): string[] {
  const name = quote(column.name)
  const fallback = nullCode(column, warn)
  const valueType = `Values<ShapeOf<typeof schema, ${quote(column.table.name)}>>[${name}]`
  return [
    `get ${key}()${fallback ? `: NonNullable<${valueType}>` : ''} {\n    return this.row.get(${name})${fallback ? ` ?? ${fallback}` : ''}\n  }`,
    ...(column.isComputed
      ? []
      : [`set ${key}(value${fallback ? `: ${valueType}` : ''}) {\n    this.row.set(${name}, value)\n  }`]),
  ]
}

function childrenMember(relation: DataRelation, key: string, { rowType, className }: TableNames): string {
  const rows = `this.row.getChildRows(${quote(relation.name)})`
  return `${key}(): ${className ?? rowType}[] {\n    return ${className ? `${rows}.map((row) => new ${className}(row))` : rows}\n  }`
}

function parentMembers(relation: DataRelation, key: string, { rowType, className }: TableNames): string[] {
  const name = quote(relation.name)
  const read = `this.row.getParentRow(${name})`
  const body = className ? `const row = ${read}\n    return row && new ${className}(row)` : `return ${read}`
  return [
    `get ${key}(): ${className ?? rowType} | undefined {\n    ${body}\n  }`,
    `set ${key}(parent) {\n    this.row.setParentRow(${name}, parent${className ? '?.row' : ''} ?? null)\n  }`,
  ]
}

function classCode(table: DataTable, names: NamesByTable, warn: Warn): string {
  const { rowType, className } = names.get(table)!
  const members = new Names(['row', 'constructor'])
  const keyFor = (wanted: string): string => {
    const name = members.take(wanted)
    if (name !== wanted)
      warn(`${className} already has a member '${wanted}', so another is called '${name}'.`)
    return propertyKey(name)
  }
  const parts = [
    `readonly row: ${rowType}`,
    `constructor(row: ${rowType}) {\n    this.row = row\n  }`,
    ...table.columns.flatMap((column) =>
      columnMembers(column, keyFor(annotation(column, 'typedName') ?? column.name), warn),
    ),
    ...table.parentRelations.flatMap((relation) => {
      const name = annotation(relation, 'typedParent')
      return name ? parentMembers(relation, keyFor(name), names.get(relation.parentTable)!) : []
    }),
    ...table.childRelations.flatMap((relation) => {
      const name = annotation(relation, 'typedChildren')
      return name ? childrenMember(relation, keyFor(name), names.get(relation.childTable)!) : []
    }),
  ]
  return `/** A row under the names and null values of the schema's annotations. */\nexport class ${className} {\n${parts.map((part) => `  ${part}`).join('\n\n')}\n}`
}

function tablesCode(tables: readonly DataTable[]): string {
  const keys = new Names([])
  const lines = tables.map(
    (table) => `    ${propertyKey(keys.take(pluralOf(table)))}: dataSet.getTable(${quote(table.name)}),\n`,
  )
  return `/** The tables under the names of the schema's annotations. */\nexport function typedTables(dataSet: DataSet<typeof schema>) {\n  return {\n${lines.join('')}  }\n}`
}

const MISSING = `function missing(column: string): never {
  throw new RowbindError('InvalidCast', \`\${column} is null, and its nullValue is _throw.\`)
}`

/** The code that annotations call for, and what it imports from rowbind. */
export function annotationCode(names: NamesByTable, warn: Warn): { blocks: string[]; imports: string[] } {
  const tables = [...names.keys()]
  const classes = tables.filter((table) => names.get(table)!.className)
  const columns = classes.flatMap((table) => table.columns)
  const fallbacks = columns.filter((column) => nullCode(column, () => {}))
  const throws = fallbacks.some((column) => annotation(column, 'nullValue') === '_throw')
  const isRenamed = tables.some((table) => pluralOf(table) !== table.name)
  return {
    blocks: [
      ...(isRenamed ? [tablesCode(tables)] : []),
      ...classes.map((table) => classCode(table, names, warn)),
      ...(throws ? [MISSING] : []),
    ],
    imports: [
      ...(isRenamed ? ['type DataSet'] : []),
      ...(fallbacks.length > 0 ? ['type Values'] : []),
      ...(throws ? ['RowbindError'] : []),
    ],
  }
}
