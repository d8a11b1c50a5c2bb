import { createHash } from 'node:crypto'
import type { Kysely } from 'kysely'
import { KEY_HEADER, timeOfKey } from '../../protocol/contract.js'
import { Refusal } from '../problems.js'
import { type Executor, parameter, run } from '../sql/statement.js'
import { defining, ensureOwnTables, type OwnTables, ownTablesIn } from '../tables/own-tables.js'

const SWEEP_INTERVAL = 60_000
const SWEEP_SIZE = 5_000

/** A response, in the form in which it is recorded. */
export interface Answer {
  readonly status: number
  readonly body: string
  readonly replayed?: boolean
}

/** What identifies one save. */
export interface Ticket {
  readonly caller: string
  readonly key: string
  readonly time: number
  readonly fingerprint: string
  /** Whether another caller's use of the key counts too, since the sign-in may change between attempts. */
  readonly isExclusive?: boolean
}

const digest = (data: string | Buffer): string => createHash('sha256').update(data).digest('base64url')

export function ticketOf(request: Request, caller: string | undefined, body: Buffer): Ticket {
  const key = (request.headers.get(KEY_HEADER) ?? '').replace(/^"(.*)"$/, '$1')
  const time = timeOfKey(key)
  if (time === undefined)
    throw new Refusal(
      'BadRequest',
      `A save or a command needs an ${KEY_HEADER} header that holds a version 7 UUID.`,
    )
  return { caller: caller === undefined ? '' : digest(caller), key, time, fingerprint: digest(body) }
}

const isFor = ({ caller, key }: Ticket): string =>
  `caller = ${parameter(caller)} and key = ${parameter(key)}::uuid`

/** The record of each save's answer, by which a save runs at most once. */
export class Ledger {
  private readonly tables: OwnTables
  private ready = false
  private sweptAt = 0

  constructor(
    private readonly db: Kysely<unknown>,
    databaseSchema: string | undefined,
    private readonly lifetime: number,
  ) {
    this.tables = ownTablesIn(databaseSchema)
  }

  async prepare(): Promise<void> {
    if (!this.ready)
      await defining(this.db, (transaction) => ensureOwnTables(transaction, this.tables, 'handler'))
    this.ready = true
  }

  /** Reserves the idempotency key, first waiting for any transaction that holds it. Gives the key's stored answer, if any. */
  async claim(transaction: Executor, ticket: Ticket): Promise<Answer | undefined> {
    const { saves, state } = this.tables
    const { caller, key, time, fingerprint, isExclusive } = ticket
    // Two callers' records of one key are two rows, so the primary key would not make them take turns.
    const inTurn = isExclusive
      ? `from pg_advisory_xact_lock(hashtextextended(${parameter(key)}::uuid::text, 0))`
      : ''
    const claimed = await run(
      transaction,
      `insert into ${saves} (caller, key, key_time, fingerprint)
       select ${parameter(caller)}, ${parameter(key)}::uuid, ${parameter(String(time))}::int8, ${parameter(fingerprint)}
       ${inTurn} on conflict do nothing returning 1`,
    )
    if (claimed.length > 0) {
      // Read after the claim, so that a record swept a moment ago is not mistaken for one that never was.
      const [row] = await run(
        transaction,
        `select forgotten_until::text as forgotten, exists (
           select from ${saves} where key_time = ${parameter(String(time))}::int8
             and key = ${parameter(key)}::uuid and status = 200)::text as used
         from ${state}`,
      )
      // The answer is not given again, since it may hold what only the first caller may read.
      if (isExclusive && row!.used === 'true')
        throw new Refusal(
          'KeyReused',
          'This save was sent before under another sign-in. It has not been run now.',
        )
      if (time > Number(row!.forgotten) && Math.abs(Date.now() - time) <= this.lifetime) return undefined
    } else {
      const [record] = await run(
        transaction,
        `select fingerprint, status::text, answer from ${saves} where ${isFor(ticket)}`,
      )
      if (record?.fingerprint === fingerprint)
        return { status: Number(record.status), body: record.answer!, replayed: true }
      if (record)
        throw new Refusal(
          'KeyReused',
          `This ${KEY_HEADER} has been used for other changes. Each save needs its own.`,
        )
    }
    const why =
      time > Date.now()
        ? "is dated in the future. Check this device's clock"
        : 'is too old to tell whether it was saved before'
    throw new Refusal('KeyExpired', `This save ${why}. It has not been run now.`, { serverTime: Date.now() })
  }

  async record(transaction: Executor, ticket: Ticket, { status, body }: Answer): Promise<void> {
    await run(
      transaction,
      `update ${this.tables.saves} set status = ${status}, answer = ${parameter(body)} where ${isFor(ticket)}`,
    )
  }

  /** Now and then deletes expired records, and notes how far, for a server with a longer lifetime or a slower clock. */
  async sweep(): Promise<void> {
    const now = Date.now()
    if (Math.abs(now - this.sweptAt) < SWEEP_INTERVAL) return
    this.sweptAt = now
    const { saves, state } = this.tables
    const [swept] = await run(
      this.db,
      `with swept as (
         delete from ${saves} where (caller, key) in (
           select caller, key from ${saves} where key_time < ${now - this.lifetime}
           order by key_time limit ${SWEEP_SIZE} for update skip locked)
         returning key_time)
       update ${state} set forgotten_until = greatest(forgotten_until, (select max(key_time) from swept))
       where exists (select from swept) returning (select count(*) from swept)::text as count`,
    )
    if (Number(swept?.count) === SWEEP_SIZE) this.sweptAt = 0
  }
}
