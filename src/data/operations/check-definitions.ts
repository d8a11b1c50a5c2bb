import { isColumnType, isNumericType, isTextType, RowbindError, suggest } from '../../values/contract.js'
import type { SetCore } from '../core/set-core.js'
import { checkedChoices } from '../row-state.js'
import type {
  ColumnSchema,
  ForeignKeySchema,
  ParameterSchema,
  RelationSchema,
  TableSchema,
} from '../schema.js'

const COLUMN_OPTIONS = [
  ...[
    'type',
    'allowNull',
    'defaultValue',
    'autoIncrement',
    'readOnly',
    'unique',
    'maxLength',
    'precision',
    'scale',
  ],
  ...[
    'generated',
    'lazy',
    'choices',
    'lockedWhen',
    'expression',
    'caption',
    'exact',
    'validate',
    'extendedProperties',
    'xml',
  ],
]
export const TABLE_OPTIONS = [
  'columns',
  'primaryKey',
  'unique',
  'validate',
  'lockedWhen',
  'displayMember',
  'caption',
  'caseSensitive',
  'extendedProperties',
  'xml',
]
export const SET_OPTIONS = [
  'name',
  'tables',
  'relations',
  'foreignKeys',
  'queries',
  'commands',
  'locale',
  'caseSensitive',
  'extendedProperties',
  'xml',
]
const LINK_OPTIONS = [
  'parent',
  'child',
  'onDelete',
  'onUpdate',
  'onAcceptReject',
  'constraint',
  'extendedProperties',
  'xml',
]

/** A misspelt option would otherwise be a constraint that silently does not hold. */
export function checkOptions(definition: unknown, known: readonly string[], owner: string): void {
  if (typeof definition !== 'object' || definition === null) {
    throw new RowbindError('Argument', `${owner} must be defined by an object with: ${known.join(', ')}.`)
  }
  const unknown = Object.keys(definition).find((option) => !known.includes(option))
  if (unknown === undefined) return
  throw new RowbindError('Argument', `${owner} has no option '${unknown}'.${suggest(unknown, known)}`)
}

/** What each kind of definition may have under `xml`, with the choices where there are only a few. */
const XML_OPTIONS = {
  set: { namespace: null, prefix: null, rootIsTable: null },
  table: { namespace: null, prefix: null },
  column: {
    namespace: null,
    prefix: null,
    type: null,
    mapping: ['element', 'attribute', 'simpleContent', 'hidden'],
    dateTimeMode: ['unspecifiedLocal', 'unspecified', 'local', 'utc'],
  },
  relation: { nested: null },
}

export function checkXmlOptions(
  kind: keyof typeof XML_OPTIONS,
  xml: object | undefined,
  owner: string,
): void {
  if (xml === undefined) return
  const known: Record<string, string[] | null> = XML_OPTIONS[kind]
  checkOptions(xml, Object.keys(known), `The xml of ${owner}`)
  for (const [option, value] of Object.entries(xml)) {
    if (known[option]) checkedChoices(value ?? [], known[option], `${option} for ${owner}`)
  }
}

export function checkColumnDefinition(table: string, column: string, definition: ColumnSchema): void {
  checkOptions(definition, COLUMN_OPTIONS, `${table}.${column}`)
  checkXmlOptions('column', definition.xml, `${table}.${column}`)
  checkLockDefinition(definition.lockedWhen, `${table}.${column}`, ['when', 'message'])
  const fault = columnFault(definition)
  if (fault) throw new RowbindError('Argument', `${table}.${column}: ${fault}`, { table, column })
}

export function checkLockDefinition(
  lock: TableSchema['lockedWhen'],
  owner: string,
  known = ['when', 'message', 'except'],
): void {
  if (lock === undefined) return
  const given = typeof lock === 'string' ? { when: lock } : lock
  checkOptions(given, known, `The lockedWhen of ${owner}`)
  const { when, message = '', except = [] } = given
  if (typeof when === 'string' && when.trim() && typeof message === 'string' && Array.isArray(except)) return
  throw new RowbindError(
    'Argument',
    `The lockedWhen of ${owner} needs an expression. Its message is text, and except a list of columns.`,
  )
}

export function checkRoutines({ settings: { queries = {}, commands = {} }, tables }: SetCore): void {
  const checkValue = (definition: ParameterSchema, owner: string): void => {
    checkOptions(definition, ['type', 'allowNull', 'maxLength', 'precision', 'scale'], owner)
    const fault = columnFault(definition as ColumnSchema)
    if (fault) throw new RowbindError('Argument', `${owner}: ${fault}`)
  }
  for (const [name, query] of Object.entries(queries)) {
    checkOptions(query, ['table', 'parameters'], `The query ${name}`)
    if (!tables.exactly(query.table)) {
      const nearest = suggest(
        String(query.table),
        tables.items.map((table) => table.name),
      )
      throw new RowbindError(
        'Argument',
        `The query ${name} names the table '${query.table}', which the schema lacks.${nearest}`,
      )
    }
  }
  for (const [name, command] of Object.entries(commands)) {
    checkOptions(command, ['parameters', 'returns'], `The command ${name}`)
    if (tables.exactly(name))
      throw new RowbindError(
        'DuplicateName',
        `The command ${name} has the name of a table, so a grant could not tell them apart.`,
      )
    if (command.returns !== undefined) checkValue(command.returns, `The result of ${name}`)
  }
  for (const [name, { parameters = {} }] of [...Object.entries(queries), ...Object.entries(commands)])
    for (const [parameter, definition] of Object.entries(parameters))
      checkValue(definition, `The parameter ${parameter} of ${name}`)
}

export function checkLinkDefinition(name: string, definition: ForeignKeySchema): void {
  checkOptions(definition, LINK_OPTIONS, name)
  checkXmlOptions('relation', (definition as RelationSchema).xml, name)
  for (const rule of [definition.onDelete, definition.onUpdate]) {
    checkedChoices(rule ?? [], ['cascade', 'setNull', 'setDefault', 'none'], `rule for ${name}`)
  }
  checkedChoices(definition.onAcceptReject ?? [], ['cascade', 'none'], `rule for ${name}`)
  for (const end of [definition.parent, definition.child])
    checkOptions(end, ['table', 'columns'], `Each end of ${name}`)
}

export function checkLocale(locale: string | undefined): void {
  try {
    Intl.getCanonicalLocales(locale)
  } catch (cause) {
    throw new RowbindError('Argument', `'${locale}' is not a locale. Write it like 'en-US'.`, { cause })
  }
}

function columnFault(definition: ColumnSchema): string | undefined {
  const { type, autoIncrement, maxLength, precision, scale, expression, defaultValue } = definition
  if (!isColumnType(type))
    return `'${type}' is not a column type, such as string, int32, decimal, boolean or date.`
  for (const [option, value] of Object.entries({ maxLength, precision, scale })) {
    if (value === undefined) continue
    if (!Number.isInteger(value) || value < 0) return `${option} must be a whole number, 0 or more.`
    if (option === 'maxLength' ? !isTextType(type) : type !== 'decimal')
      return `${option} does not apply to ${type}.`
  }
  if (precision !== undefined && (scale ?? 0) > precision) return 'scale cannot be more than precision.'
  const { generated, choices } = definition
  if (definition.lazy && (expression || autoIncrement || generated))
    return 'lazy rules out an expression, autoIncrement and generated.'
  if (generated && (expression || autoIncrement || (defaultValue ?? null) !== null))
    return 'generated rules out an expression, autoIncrement and a default.'
  if (choices !== undefined && (!Array.isArray(choices) || choices.length === 0))
    return 'choices must be a list of one or more values.'
  if (choices && (autoIncrement || type === 'object' || type === 'binary'))
    return `choices does not apply to ${autoIncrement ? 'autoIncrement' : type}.`
  if (!autoIncrement) return undefined
  if (!isNumericType(type)) return `autoIncrement needs a number, not ${type}.`
  if (expression || (defaultValue ?? null) !== null)
    return 'autoIncrement rules out an expression and a default.'
  const { seed, step } = autoIncrement
  if (Number.isSafeInteger(seed) && Number.isSafeInteger(step) && step !== 0) return undefined
  return 'autoIncrement needs a whole seed and a whole step other than 0.'
}
