import { randomUUID } from 'node:crypto'
import { sql } from 'kysely'
import { DataSet, RestAdapter } from 'rowbind'
import { allowAll, createDataHandler, createTables, openDatabase } from 'rowbind/server'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { openEmptyDatabase } from '../../test/empty-database.js'
import { rowbind, scratch } from './testing/command.js'

const DEFINITIONS = `
  create type mood as enum ('calm', 'cross');
  create domain code as varchar(8) not null default 'none';
  create domain size as int check (value in (-1, 2));
  create table customers (
    id bigint generated always as identity primary key,
    "Full 'name'" varchar(40) not null,
    email text unique,
    tag code,
    mood mood not null default 'calm',
    credit numeric(8, 2) not null default -1.5 check (credit < 1000),
    since date default '2024-01-31',
    created timestamptz not null default now(),
    labels text[] not null default '{}',
    extra jsonb default '{"a": 1}',
    address inet,
    dropped int);
  alter table customers drop dropped;
  create unique index one_email on customers (lower(email));
  create table orders (
    id serial primary key,
    customer int not null references customers on delete cascade,
    note text default 'it''s \\',
    wait interval default '1 day 2 hours',
    paid boolean not null default false,
    quantity smallint not null default 1,
    twice int generated always as (quantity * 2) stored,
    token uuid,
    state varchar(9) check (state in ('new', 'it''s done')),
    size size,
    constraint one_token unique nulls not distinct (customer, token) include (note));
  create table remarks (
    customer int, token uuid, foreign key (customer, token) references orders (customer, token))
    partition by hash (customer);
  create table remarks_0 partition of remarks for values with (modulus 1, remainder 0);
  create view totals as select customer, count(*) from orders group by customer;
  create table sums (
    id int primary key check (id between 1 and 99),
    cost numeric(12, 2) generated always as ("a b" * price * (1 - off / 100)) stored,
    "a b" smallint check (0 < "a b"), price numeric(8, 3) check (price >= -1.5), off numeric(4, 1), "like" varchar(5),
    taxed numeric(9, 2) generated always as (round(coalesce(price, 0) * 1.25, 2)) stored,
    less int generated always as (-"a b" - -1) stored,
    label text generated always as ("like" || '''s ' || coalesce("like", '')) stored,
    half int generated always as ("a b" / 10) stored,
    whole int generated always as (price * 1) stored,
    coarse numeric(9, 2) generated always as (round(price, 1)) stored,
    wide numeric generated always as ("a b"::numeric * "a b") stored,
    keyed int unique generated always as (id + 1) stored,
    starts date not null default current_date, ends date check (ends >= starts),
    constraint either check ("a b" > 0 or price > 0));
  insert into sums (id, "a b", price, off, "like") values
    (1, 3, 45, 12.5, 'x '), (2, 1, 0.125, 0, ''), (3, 1, -0.125, 0, null), (4, 32767, null, null, 'É'), (5, null, 0.02, 1, 'a');
  create table tags (id uuid primary key default gen_random_uuid(), tag_name text);
  create function large(least_size int default 2) returns setof orders language sql set search_path from current
    as 'select * from orders where quantity >= least_size';
  create function totals(text, numeric) returns numeric language sql as 'select length($1) * $2';
  create function anything(anyelement) returns int language sql as 'select 1'`

/** Statements for a second schema, `other`, beside the first. */
const others = (first) => [
  'create table orders (id serial primary key, first serial references ' +
    first +
    '.orders, title text, words tsvector not null, slug text not null, must int not null)',
  `create trigger words before insert on orders for each row execute function tsvector_update_trigger(words, 'pg_catalog.simple', title)`,
  `create function slug() returns trigger language plpgsql as 'begin if new.must = 1 then new.slug = lower(new.title); end if; return new; end'`,
  'create trigger slug before insert on orders for each row execute function slug()',
]

const { path, write } = scratch()
const targets = [
  ['PGlite', path('data')],
  ...(process.env.TEST_DATABASE_URL ? [['PostgreSQL', process.env.TEST_DATABASE_URL]] : []),
]

describe.each(targets)('generate from %s', (name, target) => {
  const databaseSchema = `command_${randomUUID().slice(0, 8)}`
  const other = `${databaseSchema}_other`
  let db, schema, plain, routines, both, warnings, checks

  beforeAll(async () => {
    db = await (name === 'PGlite' ? openEmptyDatabase : openDatabase)(target)
    await db.transaction().execute(async (transaction) => {
      const statements = [
        `create schema ${databaseSchema}`,
        `set local search_path = ${databaseSchema}`,
        ...DEFINITIONS.split(';'),
        `create schema ${other}`,
        `set local search_path = ${other}`,
        ...others(databaseSchema),
      ]
      for (const statement of statements) await sql.raw(statement).execute(transaction)
    })
    await createTables(db, { tables: {} }, { databaseSchema, live: true })
    // A folder has one user at a time.
    await db.destroy()
    const result = await rowbind([
      'generate',
      target,
      '--db-schema',
      databaseSchema,
      '-o',
      path(`${name}.ts`),
    ])
    await rowbind([
      'generate',
      target,
      '--db-schema',
      databaseSchema,
      '--db-schema',
      other,
      '-o',
      path(`${name}-both.ts`),
    ])
    expect(result.code, result.err).toBe(0)
    const stale = write(
      'stale.js',
      `export default { tables: { totals: { columns: { lost: { type: 'int32' } } } } }`,
    )
    checks = [
      await rowbind(['check', path(`${name}-both.ts`), target, '--strict']),
      await rowbind(['check', stale, target, '--db-schema', databaseSchema]),
    ]
    await rowbind([
      'generate',
      target,
      '--db-schema',
      databaseSchema,
      '--no-captions',
      '-o',
      path(`${name}-plain.ts`),
    ])
    ;({ schema: plain } = await import(/* @vite-ignore */ path(`${name}-plain.ts`)))
    ;({ schema: both } = await import(/* @vite-ignore */ path(`${name}-both.ts`)))
    db = await openDatabase(target)
    warnings = result.err
    ;({ schema, routines } = await import(/* @vite-ignore */ path(`${name}.ts`)))
  })

  afterAll(async () => {
    await sql.raw(`drop schema if exists ${databaseSchema}, ${other} cascade`).execute(db)
    await db.destroy()
  })

  it('has its tables and views, with types, identities and defaults', () => {
    expect(Object.keys(schema.tables)).toEqual(['customers', 'orders', 'remarks', 'sums', 'tags', 'totals'])
    expect(plain.tables.customers.columns).toEqual({
      id: { type: 'int64', autoIncrement: { seed: -1, step: -1 } },
      "Full 'name'": { type: 'string', maxLength: 40, allowNull: false, exact: true },
      email: { type: 'string', exact: true },
      tag: { type: 'string', maxLength: 8, allowNull: false, defaultValue: 'none', exact: true },
      mood: {
        type: 'string',
        choices: ['calm', 'cross'],
        allowNull: false,
        defaultValue: 'calm',
        exact: true,
      },
      credit: {
        type: 'decimal',
        precision: 8,
        scale: 2,
        allowNull: false,
        defaultValue: '-1.5',
        validate: expect.any(Function),
      },
      since: { type: 'date', defaultValue: '2024-01-31' },
      created: { type: 'dateTimeOffset', allowNull: false, generated: true },
      labels: { type: 'object', allowNull: false, defaultValue: [] },
      extra: { type: 'object', defaultValue: { a: 1 } },
      address: { type: 'string', exact: true },
    })
    expect(plain.tables.orders.columns).toMatchObject({
      id: { type: 'int32', autoIncrement: { seed: -1, step: -1 } },
      customer: { type: 'int64' },
      note: { defaultValue: "it's \\" },
      wait: { type: 'timeSpan', defaultValue: '1.02:00:00' },
      paid: { defaultValue: false },
      twice: { expression: 'quantity * 2' },
      state: { choices: ['new', "it's done"] },
      size: { choices: [-1, 2] },
    })
    expect(schema.tables.tags).toMatchObject({
      columns: { id: { generated: true } },
      displayMember: 'tag_name',
    })
    expect(plain.tables.totals.columns.count).toEqual({ type: 'int64', readOnly: true })
  })

  it('has its keys and relations, which mean what they do there', () => {
    expect(schema.tables.customers).toMatchObject({
      primaryKey: ['id'],
      unique: expect.arrayContaining([
        { name: 'customers_email_key', columns: ['email'], distinctNulls: true },
      ]),
    })
    expect(schema.tables.orders.unique).toContainEqual({ name: 'one_token', columns: ['customer', 'token'] })
    expect(Object.values(schema.relations)).toEqual([
      {
        parent: { table: 'customers', columns: ['id'] },
        child: { table: 'orders', columns: ['customer'] },
        onUpdate: 'none',
      },
      expect.objectContaining({
        child: { table: 'remarks', columns: ['customer', 'token'] },
        constraint: false,
      }),
    ])
  })

  it('has captions in words', () => {
    const { tables } = new DataSet(schema)
    expect(tables.tags.caption).toBe('Tags')
    expect(tables.tags.columns.map(({ caption }) => caption)).toEqual(['ID', 'Tag name'])
    expect(tables.customers.getColumn('mood').choices[0]).toEqual({ value: 'calm', text: 'Calm' })
    expect(schema.tables.tags.unique).toBeUndefined()
  })

  it('computes the generated columns that it can, as the database does', async () => {
    const { sums } = new DataSet(schema).tables
    const computed = sums.columns.filter(({ expression }) => expression).map(({ name }) => name)
    expect(computed).toEqual(['cost', 'taxed', 'less', 'label'])
    const { rows } = await sql.raw(`select * from ${databaseSchema}.sums`).execute(db)
    for (const { id, 'a b': count, price, off, like, ...stored } of rows) {
      const row = sums.add({ id, 'a b': count, price, off, like })
      for (const name of computed)
        expect(row.get(name), `${name} of ${id}`).toBe(sums.getColumn(name).convert(stored[name]))
    }
    expect(sums.rows.count).toBe(5)
  })

  it('makes rules of the checks that set limits', () => {
    const { sums } = new DataSet(schema).tables
    expect(() => sums.add({ id: 100 })).toThrow('Enter 1 to 99')
    expect(() => sums.add({ id: 1, 'a b': 0 })).toThrow('Enter more than 0')
    expect(() => sums.add({ id: 1, price: '-1.501' })).toThrow('Enter -1.5 or more')
    expect(() => sums.add({ id: 1, ends: '2001-01-01' })).toThrow('Ends must be no earlier than Starts')
    expect(sums.add({ id: 99, price: '-1.5', ends: '2999-01-01' }).rowState).toBe('added')
  })

  it('warns of what it leaves out', () => {
    for (const part of [
      'anything',
      'inet',
      'one_email',
      'sums are left to the database: either.',
      'sums.half is worked out by the database',
      'name the rows of orders',
      'remarks has no primary key',
      'partly null',
    ]) {
      expect(warnings).toContain(part)
    }
  })

  it('gives a schema that fills from the database and saves to it', async () => {
    const handle = createDataHandler({
      db,
      schema,
      databaseSchema,
      basePath: '/api',
      authorize: allowAll,
      ...routines,
    })
    const ds = new DataSet(schema)
    const adapter = new RestAdapter(ds, {
      url: 'http://localhost/api',
      fetch: (url, init) => handle(new Request(url, init)),
    })
    const customer = ds.tables.customers.add({ "Full 'name'": 'Ann' })
    const order = ds.tables.orders.add({ customer: customer.id, quantity: 4 })
    ds.tables.tags.add({})
    await adapter.save()
    await adapter.fill('totals')
    const sum = ds.tables.sums.add({ id: 9, 'a b': 25 })
    await adapter.save()
    expect([sum.less, sum.half, sum.keyed]).toEqual([-24, 2, 10])
    expect(await adapter.count('orders', { query: 'large' })).toBe(1)
    expect(await adapter.count('orders', { query: 'large', parameters: { least_size: 5 } })).toBe(0)
    expect(await adapter.run('totals2', { arg1: 'abc', arg2: '0.1' })).toBe('0.3')
    expect([order.customer, order.twice, ds.tables.totals.rows.at(0).count]).toEqual([1n, 8, 1n])
    expect(customer.created).toMatch(/^\d{4}-/)
  })

  it('takes several schemas, with what their triggers supply and a serial foreign key', async () => {
    const handle = createDataHandler({ db, schema: both, databaseSchema, authorize: allowAll })
    const ds = new DataSet(both)
    const adapter = new RestAdapter(ds, {
      url: 'http://localhost/api',
      fetch: (url, init) => handle(new Request(url, init)),
    })
    const theirs = ds.tables[`${other}_orders`]
    const order = ds.tables.orders.add({ customer: ds.tables.customers.add({ "Full 'name'": 'Bo' }).id })
    expect(() => theirs.add({ must: 1 })).toThrow(/first needs a value/)
    expect(() => theirs.add({ first: order.id })).toThrow(/must needs a value/)
    const row = theirs.add({ first: order.id, title: 'Tea', must: 1 })
    await adapter.save()
    expect([row.first, row.slug, row.words]).toEqual([order.id, 'tea', "'tea':1"])
  })

  it('is checked against the database, with an exit code', () => {
    expect(checks[0]).toMatchObject({ code: 0, out: '', err: '' })
    expect(checks[1].code).toBe(1)
    expect(checks[1].out.split('\n')).toEqual([
      'error: The database has no column totals.lost.',
      'warning: The schema has no column totals.customer.',
      'warning: The schema has no column totals.count.',
      '',
    ])
  })
})
