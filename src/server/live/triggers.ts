import type { Kysely } from 'kysely'
import { DataSet, type Schema, type TableName } from '../../data/contract.js'
import { RowbindError } from '../../values/contract.js'
import { CHANNEL } from '../database/signals.js'
import { tableNamed } from '../request-body.js'
import { loadCatalog } from '../sql/catalog.js'
import { placementOf, type PlacementOptions } from '../sql/placement.js'
import { type Executor, identifier, literal, run } from '../sql/statement.js'
import type { StoredTable } from '../sql/stored-table.js'
import { ANNOUNCING_TRIGGER } from '../sql/table-facts.js'
import { defining, exists } from '../tables/own-tables.js'
import { closeTables } from '../tables/privacy.js'
import { MAX_LENGTH, MAX_ROWS } from './entry.js'
import { ensureJournal } from './journal.js'
import { inboxIn } from './inbox.js'

/** While no handler has a stream, nothing empties the inbox. Past this many rows, the oldest are folded into their tables' names. */
const KEPT_ROWS = 10_000

/**
 * The trigger's arguments are the table's name in the schema, and its key's columns. It only ever adds to the inbox, so
 * that it makes no writer wait for another. A setting counts what the transaction has written to each table.
 */
const routine = (inbox: string): string => `declare
    counter text := 'rowbind.written_' || md5(tg_table_schema || tg_argv[0]);
    written int4 := coalesce(nullif(current_setting(counter, true), ''), '0');
    old_row jsonb;
    new_key jsonb;
    latest int8;
  begin
    if written > ${MAX_ROWS} then return null; end if;
    written := written + 1;
    if tg_op in ('UPDATE', 'DELETE') then old_row := to_jsonb(old); end if;
    if tg_op in ('INSERT', 'UPDATE') then
      select jsonb_object_agg(key, value) into new_key from jsonb_each(to_jsonb(new)) where key = any(tg_argv[1:]);
    end if;
    if tg_op = 'TRUNCATE' or written > ${MAX_ROWS} or length(old_row::text) > ${MAX_LENGTH} then
      written := ${MAX_ROWS + 1};
      old_row := null;
      new_key := null;
    end if;
    perform set_config(counter, written::text, true), pg_notify('${CHANNEL}', '');
    insert into ${inbox} (name, before, after) values (tg_argv[0], old_row, new_key) returning id into latest;
    if latest % ${MAX_ROWS} = 0 and current_setting('transaction_isolation') = 'read committed' then
      with folded as (
        delete from ${inbox} where id in (select id from ${inbox} where id <= latest - ${KEPT_ROWS} for update skip locked)
        returning name)
      insert into ${inbox} (name) select distinct name from folded;
    end if;
    return null;
  end`

async function defineInbox(db: Executor, home: string): Promise<string> {
  const inbox = inboxIn(home)
  if (!(await exists(db, inbox))) {
    await run(
      db,
      `create table ${inbox} (id int8 generated always as identity primary key, name text not null,
         writer xid8 not null default pg_current_xact_id(), before jsonb, after jsonb)`,
    )
    await run(db, `create index on ${inbox} (writer)`)
    await closeTables(db, [inbox], 'new')
  }
  const name = `${identifier(home, ANNOUNCING_TRIGGER)}()`
  // Writers have no rights on the inbox, and their settings must not change how a value is spelt.
  await run(
    db,
    `create or replace function ${name} returns trigger language plpgsql security definer
     set search_path = pg_catalog, pg_temp set extra_float_digits = 3 set intervalstyle = iso_8601
     as ${literal(routine(inbox))}`,
  )
  await run(db, `revoke all on function ${name} from public`)
  return identifier(home, ANNOUNCING_TRIGGER)
}

async function install(db: Executor, table: StoredTable, routineName: string): Promise<void> {
  const call = `${routineName}(${[table, ...table.key].map(({ name }) => literal(name)).join(', ')})`
  for (const [name, events, level] of [
    [ANNOUNCING_TRIGGER, 'insert or update or delete', 'row'],
    [`${ANNOUNCING_TRIGGER}_truncate`, 'truncate', 'statement'],
  ]) {
    await run(
      db,
      `create or replace trigger ${name} after ${events} on ${table.sql} for each ${level} execute function ${call}`,
    )
  }
}

/**
 * Installs triggers by which live updates announce whatever is written to the schema's tables, by any program.
 * `only` names some of the tables; the others are left as they are.
 */
export async function installLiveTriggers<S extends Schema, Tables>(
  db: Kysely<Tables>,
  schema: S,
  options: PlacementOptions & { readonly only?: readonly NoInfer<TableName<S>>[] } = {},
): Promise<void> {
  const set = new DataSet<Schema>(schema).core
  const placement = placementOf(db as Kysely<unknown>, set, options)
  const wanted = options.only?.map((name) => tableNamed(set, name)) ?? set.tables.items
  await defining(db as Kysely<unknown>, async (transaction) => {
    const home =
      placement.databaseSchema ?? (await run(transaction, 'select current_schema()::text as name'))[0]!.name!
    await ensureJournal(transaction, placement.databaseSchema, 'setup')
    const routineName = await defineInbox(transaction, home)
    const catalog = await loadCatalog(transaction, set, placement)
    for (const { name } of wanted) {
      const table = catalog.table(name)
      if ('rp'.includes(table.facts.kind) && table.key.length > 0)
        await install(transaction, table, routineName)
      else if (options.only)
        throw new RowbindError(
          'Argument',
          `${name} is a view or has no primary key, so its rows cannot be announced.`,
          { table: name },
        )
    }
  })
}

/** Removes all that `installLiveTriggers` has installed. */
export async function removeLiveTriggers<Tables>(
  db: Kysely<Tables>,
  options: Pick<PlacementOptions, 'databaseSchema'> = {},
): Promise<void> {
  const { databaseSchema } = placementOf(db as Kysely<unknown>, new DataSet().core, {
    databaseSchema: options.databaseSchema,
  })
  await defining(db as Kysely<unknown>, async (transaction) => {
    await run(
      transaction,
      `drop function if exists ${identifier(databaseSchema, ANNOUNCING_TRIGGER)}() cascade`,
    )
    await run(transaction, `drop table if exists ${inboxIn(databaseSchema)}`)
  })
}
