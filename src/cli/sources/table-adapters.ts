import { Names, type Routine } from '../../codegen/contract.js'
import type { DataSet, ParameterSchema } from '../../data/contract.js'
import type { ColumnType } from '../../values/contract.js'
import { attributeOf, descendants, readTree, type XmlNode } from '../../xml/contract.js'
import type { Warn } from '../terminal.js'
import type { SourceFile } from './source-file.js'

const NAMESPACE = 'urn:schemas-microsoft-com:xml-msdatasource'

/** The members of `DbType` and the .NET types, in lower case. */
const TYPES = new Map<string, ColumnType>([
  ...(
    [
      'boolean',
      'byte',
      'sbyte',
      'int16',
      'int32',
      'int64',
      'uint16',
      'uint32',
      'uint64',
      'single',
      'double',
      'decimal',
      'guid',
      'date',
      'binary',
      'string',
    ] as const
  ).map((type) => [type, type] as const),
  ...Object.entries({
    ansistring: 'string',
    ansistringfixedlength: 'string',
    stringfixedlength: 'string',
    xml: 'string',
    currency: 'decimal',
    varnumeric: 'decimal',
    datetime: 'dateTime',
    datetime2: 'dateTime',
    datetimeoffset: 'dateTimeOffset',
    time: 'timeSpan',
    timespan: 'timeSpan',
  } as const),
])

const typeNamed = (name = ''): ColumnType =>
  TYPES.get(name.replace(/^System\.|,.*/g, '').toLowerCase()) ?? 'object'

const childrenNamed = (node: XmlNode | undefined, name: string): XmlNode[] =>
  node?.children.filter((child) => child.name === name) ?? []

function parametersOf(command: XmlNode, label: string, warn: Warn): Routine['parameters'] {
  const found = new Map<string, ParameterSchema>()
  const names = new Names([])
  for (const node of childrenNamed(childrenNamed(command, 'Parameters')[0], 'Parameter')) {
    const given = attributeOf(node, 'ParameterName') ?? ''
    const direction = attributeOf(node, 'Direction') ?? 'Input'
    const name = given.replace(/^[@:?]+/, '') || attributeOf(node, 'SourceColumn') || `Param${found.size + 1}`
    if (direction.endsWith('Output'))
      warn(`${label} has the output parameter ${name}. Return its value from the code.`)
    if (!direction.startsWith('Input')) continue
    const type = typeNamed(attributeOf(node, 'DbType'))
    const size = Number(attributeOf(node, 'Size'))
    found.set(names.take(name), {
      type,
      maxLength:
        type === 'string' && Number.isSafeInteger(size) && size > 0 && size <= 8000 ? size : undefined,
      allowNull: attributeOf(node, 'AllowDbNull') === 'true' || undefined,
    })
  }
  return [...found]
}

function routineOf(source: XmlNode, table: string | undefined, owner: string, warn: Warn): Routine[] {
  const kind = attributeOf(source, 'QueryType') ?? 'Rowset'
  const holder =
    childrenNamed(source, 'SelectCommand')[0] ?? (kind === 'Rowset' ? undefined : source.children[0])
  const [command] = childrenNamed(holder, 'DbCommand')
  if (!command) return []
  const fills = kind === 'Rowset' && attributeOf(source, 'GenerateMethods') !== 'Get'
  const method = (fills ? ['FillMethodName'] : [])
    .concat('Name', 'GetMethodName', 'UserSourceName')
    .map((name) => attributeOf(source, name))
    .find(Boolean)
  const name = owner + (method ?? 'Query')
  if (kind === 'Rowset' && table === undefined) {
    warn(`The query ${name} was left out, as the data set has no table ${owner}.`)
    return []
  }
  const text = childrenNamed(command, 'CommandText')[0]?.text.trim() ?? ''
  const scalar = { type: typeNamed(attributeOf(source, 'ScalarCallRetval')), allowNull: true }
  return [
    {
      name,
      table: kind === 'Rowset' ? table : undefined,
      parameters: parametersOf(command, name, warn),
      // A TableAdapter's method gives the number of rows that its statement wrote.
      returns: kind === 'Rowset' ? undefined : kind === 'Scalar' ? scalar : { type: 'int32' },
      comment:
        attributeOf(command, 'CommandType') === 'StoredProcedure' ? `The stored procedure ${text}` : text,
    },
  ]
}

/** The queries of a typed DataSet's TableAdapters, each named by its table and its method. */
export function readTableAdapters(
  { bytes, warn }: SourceFile,
  encoding: string | undefined,
  dataSet: DataSet,
): Routine[] {
  const sourcesIn = (node: XmlNode): XmlNode[] =>
    [...descendants(node)].filter(({ name }) => name === 'DbSource')
  const routines = readTree(bytes, encoding, { namespace: NAMESPACE, name: 'DataSource' }).flatMap((root) => [
    ...childrenNamed(childrenNamed(root, 'Tables')[0], 'TableAdapter').flatMap((adapter) => {
      const owner = attributeOf(adapter, 'Name') ?? ''
      const table = dataSet.core.tables.find(owner)?.name
      return sourcesIn(adapter).flatMap((source) => routineOf(source, table, owner, warn))
    }),
    ...childrenNamed(root, 'Sources')
      .flatMap(sourcesIn)
      .flatMap((source) => routineOf(source, undefined, '', warn)),
  ])
  if (routines.length > 0)
    warn(
      "The TableAdapters' queries are declared, with their SQL in comments. Port those that you use to the handler's queries and commands.",
    )
  return routines
}
