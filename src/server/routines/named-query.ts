import type { DataHandlerOptions } from '../options.js'
import { asOwnRefusal, asRefusal, Refusal } from '../problems.js'
import type { NamedQuery } from '../query/run-query.js'
import type { Unchecked } from '../request-body.js'
import type { RequestContext, Visit } from '../request-context.js'
import { isDatabaseError } from '../sql/database-error.js'
import { callOf } from './database-function.js'
import { codeIn, definitionIn, parametersIn } from './routine.js'

/** Checks the name and the parameters, before anything runs. */
export function namedQueryIn(
  body: Unchecked,
  { catalog, access }: RequestContext,
  { request, caller }: Visit,
  { queries }: DataHandlerOptions,
  databaseSchema: string | undefined,
): NamedQuery {
  const definition = definitionIn(catalog.set.settings.queries, 'query', body.query)
  const name = body.query as string
  try {
    access.requireRows(definition.table, 'read')
  } catch (error) {
    throw asRefusal(error)
  }
  if (body.table !== definition.table)
    throw new Refusal(
      'BadRequest',
      `The query ${name} gives rows of ${definition.table}, so table must name that.`,
    )
  const parameters = parametersIn(body, name, definition)
  const code = codeIn(queries, 'query', name)
  return async (transaction) => {
    if (typeof code !== 'function') {
      const { sql } = await callOf(
        transaction.withoutPlugins(),
        { databaseSchema, ...code },
        definition,
        parameters,
      )
      return { sql: `select * from ${sql}`, parameters: [] }
    }
    try {
      const select = code({ request, caller, transaction, parameters })
      if (typeof select?.compile !== 'function')
        throw new Error(`The query ${name} must return sql\`…\` or a query builder, and not run it.`)
      const compiled = select.compile(transaction)
      return { sql: compiled.sql.trimEnd().replace(/;$/, ''), parameters: compiled.parameters }
    } catch (error) {
      throw isDatabaseError(error) ? error : asOwnRefusal(error)
    }
  }
}
