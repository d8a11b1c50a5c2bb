import type { SetCore } from '../../data/contract.js'
import { notedPlacement } from '../sql/placement.js'
import { identifier } from '../sql/statement.js'
import type { TextRules } from '../sql/text.js'
import { defineForeignKeys, defineTable } from './definitions.js'
import { defineTriggers } from './triggers.js'

/** The statements with which `createTables` would make a schema's tables in an empty UTF-8 database that has ICU. */
export function definitionsOf(set: SetCore): string[] {
  const root = identifier('und-x-icu')
  const hasDotlessI = /^(?:tr|az)\b/i.test(set.locale)
  const text: TextRules = {
    encoding: 'UTF8',
    lowering: root,
    ordering: root,
    ordersAsLocale: false,
    hasDotlessI,
  }
  const site = { placement: { databaseSchema: undefined, tables: notedPlacement(set) }, text }
  return [defineTable, defineForeignKeys, defineTriggers].flatMap((define) =>
    set.tables.items.flatMap((table) => define(table, site).map((statement) => statement.trim())),
  )
}
