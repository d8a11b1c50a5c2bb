import { type Executor, literal, parameter, run } from '../sql/statement.js'

/** Also marks a table as closed, so that rights granted on it afterwards are left alone. */
const NOTE = 'Kept by rowbind. Grant it only to the role of the data handler.'

/**
 * Why a table is being closed to other roles. `new`: it has just been made. `handler`: it exists, and the current role
 * is the handler's. `setup`: it exists, and the handler may run as another role.
 */
export type Occasion = 'new' | 'handler' | 'setup'

/** The roles whose rights on the table `c` nobody gave with that table in mind. */
function strangers(occasion: Occasion): string {
  const byDefault = `exists (
    select from pg_default_acl, aclexplode(defaclacl) given
    where defaclrole = c.relowner and defaclobjtype = 'r' and defaclnamespace in (0, c.relnamespace)
      and given.grantee = held.grantee)`
  const mayBeHandler = `bool_or(privilege_type = 'INSERT')`
  return `select case grantee when 0 then 'public' else grantee::regrole::text end
    from aclexplode(c.relacl) held where grantee <> c.relowner group by grantee
    having ${byDefault} ${occasion === 'setup' ? `and not ${mayBeHandler}` : ''}`
}

/**
 * The server's own tables hold copies of rows, so they must not be open to those who may not see the rows. Only a
 * table's owner can close it: for another role this does nothing.
 */
export async function closeTables(
  db: Executor,
  tables: readonly string[],
  occasion: Occasion,
): Promise<void> {
  for (const table of tables) {
    const [found] = await run(
      db,
      `select (obj_description(c.oid, 'pg_class') is null)::text as is_open,
         array_to_string(array(${strangers(occasion)}), ', ') as strangers,
         (not c.relrowsecurity and exists (select from pg_class where relrowsecurity))::text as needs_policy
       from pg_class c where c.oid = ${parameter(table)}::regclass and pg_has_role(c.relowner, 'usage')`,
    )
    if (found?.is_open === 'true') {
      if (found.strangers) await run(db, `revoke all on ${table} from ${found.strangers} cascade`)
      if (occasion !== 'setup') await run(db, `comment on table ${table} is ${literal(NOTE)}`)
    }
    // Where policies guard rows, reading every table is granted freely. Elsewhere a policy would only upset backups.
    if (found?.needs_policy === 'true') {
      await run(db, `alter table ${table} enable row level security`)
      await run(db, `drop policy if exists rowbind_writers on ${table}`)
      await run(
        db,
        `create policy rowbind_writers on ${table}
         using ((select has_table_privilege(${literal(table)}::regclass, 'insert')))`,
      )
    }
  }
}
