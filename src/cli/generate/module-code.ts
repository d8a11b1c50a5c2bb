import { type Reading, tablesOf } from '../sources/source-file.js'
import type { Warn } from '../terminal.js'
import { Names, quote } from './code.js'
import { FORM_IMPORTS, formCode } from './form-code.js'
import { namedApart, targetCode } from './routine-code.js'
import { schemaCode } from './schema-code.js'
import { annotationCode, nameTables } from './typed-rows.js'

/** The imported names that a table's could clash with. */
const IMPORTED = ['DataRow', 'DataForm', 'useBindingSource']

/** `origin` says what the tables came from, and `form` names the table to write a screen for. */
export function moduleCode(
  { dataSet, routines: found = [], isOData = false }: Reading,
  origin: string,
  form: string | undefined,
  warn: Warn,
): string {
  const routines = namedApart(found, dataSet, warn)
  const names = new Names(IMPORTED)
  const tables = nameTables(tablesOf(dataSet), names)
  const annotations = annotationCode(tables, warn)
  const screen = form === undefined ? undefined : formCode(dataSet.getTable(form), names, isOData, warn)
  const imported = [
    'defineSchema',
    'type DataRow',
    'type ShapeOf',
    ...annotations.imports,
    ...(screen ? ['RestAdapter'] : []),
  ]
  const [react, ...components] = screen ? FORM_IMPORTS : []
  const blocks = [
    screen
      ? `// Written by rowbind generate from ${origin}, as a screen to start from.\n'use client'`
      : `// Written by rowbind generate from ${origin}. Running it again overwrites this file.`,
    [
      react,
      `import { ${imported.sort().join(', ')} } from 'rowbind'`,
      screen && isOData && "import { ODataTransport } from 'rowbind/odata'",
      ...components,
    ]
      .filter(Boolean)
      .join('\n'),
    `export const schema = defineSchema(${schemaCode(dataSet, routines, warn)})`,
    targetCode(routines),
    Array.from(
      tables,
      ([{ name }, { rowType }]) => `export type ${rowType} = DataRow<ShapeOf<typeof schema, ${quote(name)}>>`,
    ).join('\n'),
    ...annotations.blocks,
    screen,
  ]
  return `${blocks.filter(Boolean).join('\n\n')}\n`
}
