import { groupBy } from '../../values/contract.js'
import { Translator } from '../filter/translator.js'
import { attempt } from '../sql/attempt.js'
import { isDenial } from '../sql/database-error.js'
import { givenTuples, run } from '../sql/statement.js'
import { cellsOf, equalsGiven, selectList, storedColumns, tupleOf } from '../sql/stored-table.js'
import { identityOf, type SaveScope, type Step } from './step.js'

/**
 * The deletes that would take a child which the caller has not seen, although they had loaded all the children. Call
 * it when the rows are locked, which keeps anyone from adding another.
 */
export async function deletesWithNewChildren(scope: SaveScope, steps: readonly Step[]): Promise<Set<Step>> {
  const { db, catalog, access } = scope
  const claims = steps.flatMap((step) =>
    (step.before && step.allChildren ? step.allChildren : []).map((relation) => ({ step, relation })),
  )
  const found = new Set<Step>()
  for (const [{ parentKey, childKey }, group] of groupBy(claims, ({ relation }) => relation)) {
    const { name, primaryKey } = childKey.table
    if (!primaryKey || access.rows(name, 'read') === false) continue
    const translator = new Translator(catalog, access)
    const source = translator.source(name)
    const { table, alias } = source
    const known = new Set(
      steps.flatMap((step) => (step.table === table && step.place ? identityOf(step.place, table.key) : [])),
    )
    const parentColumns = storedColumns(group[0]!.step.table, parentKey.columns)
    const query = `select given.place::text as place, ${selectList(alias, table.key).join(', ')}
      from ${givenTuples(group.map(({ step }) => tupleOf(step.before!, parentColumns)))}
      join ${table.sql} ${alias} on ${equalsGiven(alias, storedColumns(table, childKey.columns))}
      where ${translator.granted('read', source).sql} limit ${known.size + group.length}`
    for (const child of (await attempt(db, () => run(db, query), isDenial)) ?? [])
      if (!known.has(identityOf(cellsOf(child, table.key), table.key)))
        found.add(group[Number(child.place) - 1]!.step)
  }
  return found
}
