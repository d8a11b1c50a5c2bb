import type { DataSet, DataTable } from '../data/contract.js'
import type { Warn } from './warn.js'
import { Names, propertyKey, quote } from './code.js'
import { defaultPlan, formCode, formImports, type ScreenPlan } from './form-code.js'
import { namedApart, type Routine, targetCode } from './routine-code.js'
import type { CodedRules } from './rule-code.js'
import { schemaCode } from './schema-code.js'
import { annotationCode, nameTables } from './typed-rows.js'

/** The imported names that a table's could clash with. */
const IMPORTED = ['DataRow', 'DataForm', 'useBindingSource']

interface Source {
  readonly dataSet: DataSet
  readonly routines?: readonly Routine[]
  readonly rules?: CodedRules
  readonly isOData?: boolean
}

const joined = (blocks: readonly (string | undefined)[]): string => `${blocks.filter(Boolean).join('\n\n')}\n`

function importsFor(imported: readonly string[], plan: ScreenPlan | undefined, isOData: boolean): string {
  const [react, ...components] = plan ? formImports(plan) : []
  return [
    react,
    `import { ${[...imported, ...(plan ? ['RestAdapter'] : [])].sort().join(', ')} } from 'rowbind'`,
    plan && isOData && "import { ODataTransport } from 'rowbind/odata'",
    ...components,
  ]
    .filter(Boolean)
    .join('\n')
}

function wholeModule(
  { dataSet, routines: found = [], rules = { bounds: [], todays: [] }, isOData = false }: Source,
  heading: string | undefined,
  plan: ScreenPlan | undefined,
  warn: Warn,
): string {
  const routines = namedApart(found, dataSet, warn)
  const names = new Names(IMPORTED)
  const tables = nameTables(
    dataSet.core.tables.items.map(({ face }) => face),
    names,
  )
  const annotations = annotationCode(tables, warn)
  const imported = ['defineSchema', 'type DataRow', 'type ShapeOf', ...annotations.imports]
  if (rules.bounds.some(({ column }) => column.type === 'decimal')) imported.push('decimal')
  return joined([
    heading,
    importsFor(imported, plan, isOData),
    `export const schema = defineSchema(${schemaCode(dataSet, routines, rules, warn)})`,
    targetCode(routines),
    Array.from(
      tables,
      ([{ name }, { rowType }]) => `export type ${rowType} = DataRow<ShapeOf<typeof schema, ${quote(name)}>>`,
    ).join('\n'),
    ...annotations.blocks,
    plan && formCode(plan, names, isOData),
  ])
}

/** `origin` says what the tables came from, and `form` names the table to write a screen for. */
export function moduleCode(source: Source, origin: string, form: string | undefined, warn: Warn): string {
  const plan = form === undefined ? undefined : defaultPlan(source.dataSet.getTable(form), warn)
  const heading = plan
    ? `// Written by rowbind generate from ${origin}, as a screen to start from.\n'use client'`
    : `// Written by rowbind generate from ${origin}. Running it again overwrites this file.`
  return wholeModule(source, heading, plan, warn)
}

/** A schema that is the user's own from now on. */
export function schemaModule(dataSet: DataSet): string {
  return wholeModule({ dataSet }, undefined, undefined, () => {})
}

/** A screen that imports its schema from a path, or without one, holds it. */
export function screenModule(plan: ScreenPlan, schemaPath: string | undefined, exported = 'schema'): string {
  if (schemaPath === undefined)
    return wholeModule({ dataSet: plan.table.dataSet! }, "'use client'", plan, () => {})
  const name = exported === 'schema' ? exported : `${propertyKey(exported)} as schema`
  const imports = `${importsFor([], plan, false)}\nimport { ${name} } from ${quote(schemaPath)}`
  return joined(["'use client'", imports, formCode(plan, new Names(IMPORTED), false)])
}

/** The default screen for a table, over the schema that another module exports. */
export function formModule(table: DataTable, schemaPath: string, exported: string, warn: Warn): string {
  return screenModule(defaultPlan(table, warn), schemaPath, exported)
}
