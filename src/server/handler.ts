import { randomUUID } from 'node:crypto'
import type { Kysely } from 'kysely'
import { DataSet, type Schema } from '../data/contract.js'
import {
  DEFAULT_LIMITS,
  GRANTS_PATH,
  GROUPS_PATH,
  HISTORY_PATH,
  type Limits,
  LIVE_PATH,
  type Problem,
  PROBLEM_CONTENT_TYPE,
  QUERY_PATH,
  type QueryResponse,
  REPLAYED_HEADER,
  RUN_PATH,
  SAVE_PATH,
  SCHEMA_PATH,
  SELECT_PATH,
} from '../protocol/contract.js'
import { RowbindError } from '../values/contract.js'
import { Access } from './access.js'
import { AuditLog } from './audit/audit-log.js'
import { readHistory } from './audit/read-history.js'
import { LiveServer } from './live/live-server.js'
import { runTraced } from './live/trace.js'
import type { DataHandlerOptions } from './options.js'
import { asOwnRefusal, Refusal } from './problems.js'
import { writePage } from './query/by-column.js'
import { runQuery } from './query/run-query.js'
import { parseBody, readBody, type Unchecked } from './request-body.js'
import type { Visit } from './request-context.js'
import { namedQueryIn } from './routines/named-query.js'
import { checkRoutineOptions } from './routines/routine.js'
import { runCommand } from './routines/run-command.js'
import { type Answer, Ledger } from './save/ledger.js'
import { runSave, type SaveRequestContext } from './save/run-save.js'
import { CatalogCache } from './sql/catalog-cache.js'
import { isDatabaseError, isOutage } from './sql/database-error.js'
import { placementOf } from './sql/placement.js'
import { visibleGrants } from './visible-grants.js'
import { visibleSchema } from './visible-schema.js'

const ROUTES = [
  QUERY_PATH,
  SAVE_PATH,
  LIVE_PATH,
  SELECT_PATH,
  RUN_PATH,
  SCHEMA_PATH,
  GROUPS_PATH,
  GRANTS_PATH,
  HISTORY_PATH,
]

const success = (body: object): Answer => ({ status: 200, body: JSON.stringify(body) })

function limitsOf(given: Partial<Limits> = {}): Limits {
  const limits = { ...DEFAULT_LIMITS }
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(limits, name))
      throw new RowbindError(
        'Argument',
        `There is no limit '${name}'. The limits are ${Object.keys(limits).join(', ')}.`,
      )
    if (value === undefined) continue
    if (!Number.isSafeInteger(value) || value < 1)
      throw new RowbindError('Argument', `The limit ${name} must be a whole number above 0.`)
    limits[name as keyof Limits] = value
  }
  return limits
}

function routeOf(request: Request, basePath: string | undefined): string {
  const { pathname } = new URL(request.url)
  const base =
    basePath === undefined
      ? undefined
      : new URL(basePath.replace(/^\/*/, '/'), request.url).pathname.replace(/\/+$/, '')
  const route = ROUTES.find((path) =>
    base === undefined ? pathname.endsWith(path) : pathname === base + path,
  )
  if (!route)
    throw new Refusal(
      'NotFound',
      `Nothing is here. Post to ${base ?? '…'}${QUERY_PATH} or ${base ?? '…'}${SAVE_PATH}.`,
    )
  if (request.method !== 'POST')
    throw new Refusal('BadRequest', `Use POST, not ${request.method}.`, { status: 405 })
  if (!/^application\/json\s*(?:;|$)/i.test(request.headers.get('content-type') ?? ''))
    throw new Refusal('BadRequest', 'The content type must be application/json.', { status: 415 })
  return route
}

function responseOf({
  status,
  body,
  replayed,
  headers: own,
}: Answer & { headers?: Record<string, string> }): Response {
  const headers = new Headers({
    ...own,
    'Content-Type': status === 200 ? 'application/json' : PROBLEM_CONTENT_TYPE,
    'Cache-Control': 'no-store',
    'X-Content-Type-Options': 'nosniff',
  })
  if (replayed) headers.set(REPLAYED_HEADER, 'true')
  if (status === 405) headers.set('Allow', 'POST')
  if (status === 503) headers.set('Retry-After', '1')
  return new Response(body, { status, headers })
}

const logToConsole: NonNullable<DataHandlerOptions['onError']> = (error, { errorId }) =>
  console.error(`rowbind error ${errorId}:`, error)

/** Makes the Fetch API handler that fills and saves a schema's tables. It keeps no state outside the database. */
export function createDataHandler<S extends Schema, Tables>(
  options: DataHandlerOptions<S, Tables>,
): (request: Request) => Promise<Response>
export function createDataHandler(options: DataHandlerOptions): (request: Request) => Promise<Response> {
  const { authorize, onError = logToConsole } = options
  if (typeof authorize !== 'function')
    throw new RowbindError(
      'Argument',
      'createDataHandler needs authorize. To let anyone do anything, pass allowAll.',
    )
  if (!options.schema) throw new RowbindError('Argument', 'createDataHandler needs a schema.')
  const set = new DataSet(options.schema).core
  const placement = placementOf(options.db, set, options)
  const limits = limitsOf(options.limits)
  checkRoutineOptions(set, options)
  const db: Kysely<unknown> = options.db.withoutPlugins()
  const catalogs = new CatalogCache(db, set, placement)
  const ledger = new Ledger(db, placement.databaseSchema, limits.keyLifetime)
  const audit = options.audit ? new AuditLog(db, placement.databaseSchema) : undefined
  const live = options.live
    ? new LiveServer(db, catalogs, placement.databaseSchema, options.live === true ? {} : options.live)
    : undefined

  function problemOf(error: unknown, request: Request, databaseAnswers = false): Problem {
    if (error instanceof Refusal) return error.problem
    // The fault may be that a migration has changed the tables.
    catalogs.doubt()
    const errorId = randomUUID()
    // A logger that fails must not change the answer.
    void (async () => onError(error, { errorId, request }))().catch(() =>
      logToConsole(error, { errorId, request }),
    )
    return isOutage(error) && !databaseAnswers
      ? new Refusal('Unavailable', 'The database is unreachable or busy. Try again shortly.', { errorId })
          .problem
      : new Refusal('Internal', `The server failed. Its log has the details under ${errorId}.`, { errorId })
          .problem
  }

  async function accessOf(request: Request): Promise<Access | undefined> {
    const grants = await authorize(request)
    return grants ? new Access(set, grants) : undefined
  }

  async function visitOf(request: Request, route: string): Promise<Visit> {
    const { onTransaction } = options
    const isNamed = onTransaction || [SAVE_PATH, SELECT_PATH, RUN_PATH, GROUPS_PATH].includes(route)
    const name = isNamed ? await options.identify?.(request) : undefined
    if (typeof name === 'object' && name !== null) throw new Error('identify must return text or a number.')
    const caller = name?.toString()
    const enter: Visit['enter'] = async (transaction) => {
      try {
        await onTransaction!({ request, caller, transaction })
      } catch (error) {
        // It must not be taken for a fault in what the client asked.
        throw isDatabaseError(error) && !isOutage(error)
          ? new Error(`onTransaction failed: ${error.message}`, { cause: error })
          : asOwnRefusal(error)
      }
    }
    return { db: options.db, request, caller, enter: onTransaction && enter }
  }

  async function answer(request: Request): Promise<Answer | Response> {
    const route = routeOf(request, options.basePath)
    const access = await accessOf(request)
    if (!access) throw new Refusal('Unauthorized', 'You are not signed in.')
    const visit = await visitOf(request, route)
    const bytes = await readBody(request, limits)
    const body = parseBody(bytes)
    const catalog = await catalogs.get()
    const context = { catalog, access, limits }
    await live?.journal.prepare()
    await audit?.prepare()
    if (route === LIVE_PATH) {
      if (!live)
        throw new Refusal('NotFound', 'This server has no live updates. Give its handler live: true.')
      return live.open(context, body, {
        visit,
        authorize: () => accessOf(request),
        report: (error) => void problemOf(error, request),
      })
    }
    if (route === SCHEMA_PATH) return success(visibleSchema(context))
    if (route === GRANTS_PATH) return success(visibleGrants(context, body, options.beforeSave !== undefined))
    if (route === HISTORY_PATH) return success(await readHistory(audit, visit, context, body))
    const isNamed = route === SELECT_PATH || (route === GROUPS_PATH && (body.query ?? null) !== null)
    const named = isNamed ? namedQueryIn(body, context, visit, options, placement.databaseSchema) : undefined
    if (route === GROUPS_PATH) return success(await runQuery('groups', visit, catalogs, context, body, named))
    if (route === QUERY_PATH || route === SELECT_PATH) {
      // Taken first, so that a stream from this position misses nothing that the rows lack.
      const position = await live?.journal.position()
      const query = (asked: Unchecked): Promise<QueryResponse> =>
        runQuery('rows', visit, catalogs, context, asked, named)
      const isTraced = live && !named && (body.trace !== undefined || body.unmoved === true)
      const response = await (isTraced ? runTraced(visit, live.journal, context, body, query) : query(body))
      return responseOf({ status: 200, ...writePage({ ...response, position }) })
    }
    const writing: SaveRequestContext = {
      ...context,
      options,
      ledger,
      audit,
      journal: live?.journal,
      visit,
      catalogs,
      bytes,
      body,
      problemOf: (error) => problemOf(error, request, true),
    }
    return route === RUN_PATH ? runCommand(writing, placement.databaseSchema) : runSave(writing)
  }

  return async (request) => {
    try {
      const given = await answer(request)
      return 'headers' in given ? given : responseOf(given)
    } catch (error) {
      const problem = problemOf(error, request)
      return responseOf({ status: problem.status, body: JSON.stringify(problem) })
    }
  }
}
