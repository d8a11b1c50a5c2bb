import 'server-only'
import { sql } from 'kysely'
import { createTables, openDatabase } from 'rowbind/server'
import { shop } from './schema'

async function prepare() {
  const db = await openDatabase(process.env.DATABASE_URL ?? '.data')
  await createTables(db, shop, { live: true })
  await sql`do $$ begin
    lock "Employees";
    if exists (select from "Employees") then return; end if;
    insert into "Employees" ("Name") values ('Day shift'), ('Night shift');
    insert into "Products" ("Name", "Price") values ('Tea', 4.5), ('Coffee', 7.25), ('Cocoa', 5.8), ('Honey', 9);
    insert into "Orders" ("EmployeeID", "Customer", "Day")
      values (1, 'Harbour Café', '2026-03-02'), (1, 'Hill Bakery', '2026-03-03'), (2, 'Station Kiosk', '2026-03-03');
    insert into "Lines" ("OrderID", "ProductID", "Quantity") values (1, 1, 10), (1, 2, 4), (2, 4, 6), (3, 2, 12);
  end $$`.execute(db)
  return db
}

let prepared: ReturnType<typeof prepare> | undefined

/** It opens on first use, because `next build` imports every module and needs no database. */
export const database = () => (prepared ??= prepare())
