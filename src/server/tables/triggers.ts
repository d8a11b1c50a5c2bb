import { createHash } from 'node:crypto'
import type { DataColumn, ForeignKeyConstraint, TableCore } from '../../data/contract.js'
import { tableSql } from '../sql/placement.js'
import { identifier, literal } from '../sql/statement.js'
import { folded, textModeOf } from '../sql/text.js'
import { isFolded, listOf, type Site } from './definitions.js'

interface Trigger {
  readonly purpose: string
  readonly timing: string
  readonly each: string
  readonly rights: string
  readonly body: string
}

/** After rows are imported with keys of their own, new keys carry on from the greatest. */
function passImportedKeys(column: DataColumn): Trigger {
  return {
    purpose: 'pass_keys',
    timing: 'after insert',
    each: 'referencing new table as inserted for each statement',
    // A role that may insert has, as a rule, no rights on the sequence.
    rights: 'security definer set search_path = pg_catalog, pg_temp',
    body: `declare
        counter regclass := pg_get_serial_sequence(tg_relid::regclass::text, ${literal(column.name)});
        top int8 := (select max(inserted.${identifier(column.name)}) from inserted);
      begin
        if top > coalesce(pg_sequence_last_value(counter), 0) then perform setval(counter, top); end if;
        return null;
      end`,
  }
}

/** A foreign key compares exactly, so a child that names its parent in another case takes the parent's spelling. */
function spellAsParent(key: ForeignKeyConstraint, { placement, text }: Site): Trigger {
  const pairs = key.childColumns.map((child, i) => ({
    child: `new.${identifier(child.name)}`,
    parent: `parent.${identifier(key.parentColumns[i]!.name)}`,
    own: `new.${identifier(key.parentColumns[i]!.name)}`,
    mode: textModeOf(child),
  }))
  const sameAs = (other: 'parent' | 'own'): string =>
    pairs
      .map((pair) => `${folded(pair[other], pair.mode, text)} = ${folded(pair.child, pair.mode, text)}`)
      .join(' and ')
  const takeOwn = `if ${sameAs('own')} then ${pairs.map(({ child, own }) => `${child} := ${own};`).join(' ')} return new; end if;`
  return {
    purpose: 'spell_key',
    timing: `before insert or update of ${listOf(key.childColumns)}`,
    each: 'for each row',
    rights: 'set search_path from current',
    body: `declare spelt record;
      begin
        ${key.parentTable === key.childTable ? takeOwn : ''}
        select ${pairs.map(({ parent }, i) => `${parent} as c${i}`).join(', ')} into spelt
        from ${tableSql(key.parentTable.name, placement)} parent where ${sameAs('parent')};
        if found then ${pairs.map(({ child }, i) => `${child} := spelt.c${i};`).join(' ')} end if;
        return new;
      end`,
  }
}

export function defineTriggers(table: TableCore, site: Site): string[] {
  const { placement } = site
  const triggers = [
    ...table.columns.items.filter((column) => column.autoIncrement).map(passImportedKeys),
    ...table.foreignKeys.filter((key) => isFolded(key.childColumns)).map((key) => spellAsParent(key, site)),
  ]
  return triggers.flatMap(({ purpose, timing, each, rights, body }, index) => {
    const name = `rowbind_${purpose}_${createHash('sha256').update(table.name).digest('hex').slice(0, 12)}_${index}`
    const routine = identifier(
      placement.tables.get(table.name)?.databaseSchema ?? placement.databaseSchema,
      name,
    )
    return [
      `create or replace function ${routine}() returns trigger language plpgsql ${rights} as ${literal(body)}`,
      `create trigger ${name} ${timing} on ${tableSql(table.name, placement)} ${each} execute function ${routine}()`,
    ]
  })
}
