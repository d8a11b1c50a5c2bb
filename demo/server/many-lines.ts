import { type Kysely, sql } from 'kysely'

const LINES_PER_ORDER = 4
const ORDERS_PER_CUSTOMER = 250

/** Adds shipped orders from the years before the sample's, with customers of their own, until there are `wanted` lines. */
export async function addLines<Tables>(db: Kysely<Tables>, wanted: number): Promise<number> {
  const { rows } = await sql<{ lines: number; last: number; products: number }>`
    select (select count(*) from "OrderDetails")::int as lines, (select count(*) from "Products")::int as products,
      (select coalesce(max("OrderID"), 0) from "Orders") as last`.execute(db)
  const { lines, last, products } = rows[0]!
  const missing = products < LINES_PER_ORDER ? 0 : wanted - lines
  if (missing <= 0) return 0
  const orders = Math.ceil(missing / LINES_PER_ORDER)
  const customers = Math.ceil(orders / ORDERS_PER_CUSTOMER)
  const [count, firstId, customerCount, perOrder] = [orders, last + 1, customers, LINES_PER_ORDER].map(
    (number) => sql.lit(number),
  )

  // The rows are made inside the database, since sending a million would take minutes.
  await db.transaction().execute(async (transaction) => {
    await sql`
      insert into "Customers" ("CustomerID", "CompanyName", "ContactName", "City", "Country")
      select 'Z' || lpad(upper(to_hex(n)), 4, '0'), left("CompanyName", 33) || ' ' || n + 2, "ContactName", "City", "Country"
      from generate_series(0, ${customerCount} - 1) n
      join (select *, row_number() over (order by "CustomerID") - 1 as place, count(*) over () as total
        from "Customers" where "CustomerID" !~ '^Z[0-9A-F]{4}$') model on place = n % total
      on conflict do nothing`.execute(transaction)
    await sql`
      insert into "Orders" ("OrderID", "CustomerID", "EmployeeID", "OrderDate", "RequiredDate", "ShippedDate", "Freight")
      select ${firstId} + n, 'Z' || lpad(upper(to_hex(n % ${customerCount})), 4, '0'), staff[1 + n % cardinality(staff)],
        day, day + 21, day + 1 + n % 9, 4 + n % 11600 / 100.0
      from generate_series(0, ${count} - 1) n,
        lateral (select date '2021-01-01' + (n::int8 * 1461 / ${count})::int as day) dated,
        (select array_agg("EmployeeID") as staff from "Employees") employees`.execute(transaction)
    await sql`
      insert into "OrderDetails" ("OrderID", "ProductID", "UnitPrice", "Quantity", "Discount")
      select ${firstId} + n / ${perOrder}, "ProductID", coalesce("UnitPrice", 0), 1 + abs(hashint4(n) % 30), 0
      from generate_series(0, ${sql.lit(missing)} - 1) n
      join (select *, row_number() over (order by "ProductID") - 1 as place from "Products") products
        on place = (abs(hashint4(n / ${perOrder}) % ${sql.lit(products)}) + n % ${perOrder}) % ${sql.lit(products)}
      order by n`.execute(transaction)
  })
  await sql`analyze "Customers", "Orders", "OrderDetails"`.execute(db)
  return missing
}
