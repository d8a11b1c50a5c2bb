import type { DataRelation, DataTable } from '../data/contract.js'
import type { Warn } from './warn.js'
import { attribute, jsxText, literal, type Names, pascalCase, quote } from './code.js'
import { columnsProp, NEW_KEY_FORMAT, overridesProp } from './field-code.js'

const MAX_DETAILS = 4

/** What a screen shows: a table as a grid, a form or both, and some of its details. */
export interface ScreenPlan {
  readonly table: DataTable
  readonly layout: 'grid' | 'form' | 'both'
  readonly details: readonly DataRelation[]
}

/** The imports that come before `rowbind`'s own, and those that come after. */
export function formImports({ layout, details }: ScreenPlan): [react: string, ...components: string[]] {
  const form = layout === 'grid' ? '' : 'DataForm, '
  const grid = layout === 'form' && details.length === 0 ? '' : 'DataGrid, '
  return [
    "import { useEffect, useMemo } from 'react'",
    `import { BindingNavigator, ConflictDialog, ${form}${grid}useBindingSource, useDataSet, useLeaveGuard } from 'rowbind/react'`,
    "import 'rowbind/styles.css'",
  ]
}

export function defaultPlan(table: DataTable, warn: Warn): ScreenPlan {
  const relations = table.childRelations.filter(({ childTable }) => childTable !== table)
  const others = relations.slice(MAX_DETAILS).map(({ name }) => name)
  if (others.length > 0)
    warn(`The form shows ${MAX_DETAILS} detail lists, and leaves out ${others.join(', ')}.`)
  return { table, layout: 'both', details: relations.slice(0, MAX_DETAILS) }
}

/** The tables from which the form and its grids offer choices. */
function lookupsOf(table: DataTable, details: readonly DataRelation[]): DataTable[] {
  const shown = [table, ...details.map(({ childTable }) => childTable)]
  const links = shown.flatMap(({ core }) => [...core.parentRelations, ...core.foreignKeys])
  const parents = links
    .filter(({ childColumns }) => childColumns.length === 1)
    .map(({ parentTable }) => parentTable)
  return [...new Set(parents)].filter((parent) => parent !== table)
}

/** The columns that read children. The screen loads only the current row's children, so the server works these out. */
function totalsOf({ columns, primaryKey }: DataTable): string[] {
  const totals = columns.filter(({ expression }) => /\(\s*Child\s*[.(]/i.test(expression))
  return primaryKey.length > 0 ? totals.map(({ name }) => name) : []
}

/** `order_lines` and `OrderLines` give `Order Lines`, unless the table has a caption. */
export function titleOf({ name, caption }: DataTable): string {
  if (caption !== name) return caption
  return name
    .replace(/_+|(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
    .replace(/(?<=^| )\p{Ll}/gu, (first) => first.toUpperCase())
}

export function detailTitle({ childTable, name }: DataRelation, among: readonly DataRelation[]): string {
  const isOnly = among.filter((other) => other.childTable === childTable).length === 1
  return isOnly ? titleOf(childTable) : `${titleOf(childTable)} (${name})`
}

function gridCode(source: string, title: string, props: readonly string[]): string {
  const all = [`dataSource={${source}}`, `aria-label=${attribute(title)}`, ...props]
  return `<DataGrid\n${all.map((prop) => `        ${prop}\n`).join('')}      />`
}

function detailSection({
  relation,
  source,
  title,
}: {
  relation: DataRelation
  source: string
  title: string
}): string {
  return `
      <h2 style={heading}>${jsxText(title)}</h2>
      ${gridCode(source, title, ['height={240}', columnsProp(relation.childTable, relation)])}`
}

/** A master-detail screen, which is a starting point and so is written to be edited. */
export function formCode(
  { table, layout, details: relations }: ScreenPlan,
  names: Names,
  isOData: boolean,
): string {
  const component = names.take(`${pascalCase(table.name)}Form`)
  const sourceOn = ({ name }: DataTable): string =>
    names.take(`${pascalCase(name).replace(/^\p{Lu}+/u, (start) => start.toLowerCase())}Source`)
  const master = sourceOn(table)
  const details = relations.map((relation) => ({
    relation,
    source: sourceOn(relation.childTable),
    title: detailTitle(relation, relations),
  }))
  const grid = gridCode(master, titleOf(table), [
    'height={280}',
    ...(layout === 'both' ? ['readOnly'] : []),
    columnsProp(table),
  ])
  const form = `<DataForm source={${master}}${overridesProp(table)} />`
  const totals = isOData ? [] : totalsOf(table)
  const fills = [...lookupsOf(table, relations), table].map((each) => {
    const computed = each === table && totals.length > 0 ? `computed: ${literal(totals)}, ` : ''
    return `      await adapter.fill(${quote(each.name)}, { ${computed}signal })\n`
  })
  const sources = details.map(({ source }) => source)
  return `const page = { display: 'grid', gridTemplateColumns: 'minmax(0, 1fr)', gap: '1rem' }
const heading = { margin: 0, fontFamily: 'var(--rb-font)' }

/** With \`url\`, it fills from ${isOData ? 'the OData service' : 'a data handler'} there and saves to it. A test can pass an \`adapter\` instead. With neither, the rows stay in memory. */
export function ${component}(props: { url?: string; adapter?: RestAdapter<typeof schema> }) {
  const { url } = props
  const ownDataSet = useDataSet(schema)
  const ownAdapter = useMemo(() => (url ? new RestAdapter(ownDataSet, ${isOData ? '{ transport: new ODataTransport({ url }) }' : '{ url }'}) : undefined), [ownDataSet, url])
  const adapter = props.adapter ?? ownAdapter
  const dataSet = adapter?.dataSet ?? ownDataSet
  const ${master} = useBindingSource(dataSet, ${quote(table.name)})
${details.map(({ relation, source }) => `  const ${source} = useBindingSource(${master}, ${quote(relation.name)})\n`).join('')}
  useEffect(() => {
    if (!adapter) return
    const controller = new AbortController()
    const { signal } = controller
    const fill = async () => {
${fills.join('')}    }
    // The navigator shows what went wrong.
    fill().catch(() => {})
    return () => controller.abort()
  }, [adapter])
${sources.map((source) => `  useEffect(() => adapter?.loadDetails(${source}), [adapter, ${source}])\n`).join('')}  useLeaveGuard(dataSet)

${grid.includes(NEW_KEY_FORMAT) ? `  // The format '${NEW_KEY_FORMAT}' shows a new row's temporary key, which is negative, as "New".\n` : ''}  return (
    <section style={page}>
      <h1 style={heading}>${jsxText(titleOf(table))}</h1>
      <BindingNavigator source={${master}} adapter={adapter} />
      ${{ grid, form, both: `${grid}\n      ${form}` }[layout]}${details.map(detailSection).join('')}
      {adapter && <ConflictDialog adapter={adapter} />}
    </section>
  )
}`
}
