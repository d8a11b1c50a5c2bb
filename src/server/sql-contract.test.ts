import { afterAll, beforeAll, describe } from 'vitest'
import { openBench, POSTGRES_URL } from './testing/databases.js'
import { accessContract } from './testing/access.contract.js'
import { familiesContract } from './testing/families.contract.js'
import { filtersContract } from './testing/filters.contract.js'
import { generatedContract } from './testing/generated.contract.js'
import { httpContract } from './testing/http.contract.js'
import { liveContract } from './testing/live.contract.js'
import { readingContract } from './testing/reading.contract.js'
import { routinesContract } from './testing/routines.contract.js'
import { rulesContract } from './testing/rules.contract.js'
import { savingContract } from './testing/saving.contract.js'
import { sizesContract } from './testing/sizes.contract.js'
import { swapsContract } from './testing/swaps.contract.js'
import { tablesContract } from './testing/tables.contract.js'
import { transactionsContract } from './testing/transactions.contract.js'
import { existingContract } from './testing/existing.contract.js'
import { indexesContract } from './testing/indexes.contract.js'
import { longPagesContract } from './testing/long-pages.contract.js'
import { migrationsContract } from './testing/migrations.contract.js'
import { policiesContract } from './testing/policies.contract.js'
import { proceduresContract } from './testing/procedures.contract.js'
import { rightsContract } from './testing/rights.contract.js'
import { totalsContract } from './testing/totals.contract.js'
import { writersContract } from './testing/writers.contract.js'

const targets = [['PGlite', ':memory:'], ...(POSTGRES_URL ? [['PostgreSQL', POSTGRES_URL]] : [])]
const contracts = [
  accessContract,
  familiesContract,
  filtersContract,
  httpContract,
  liveContract,
  readingContract,
  savingContract,
  swapsContract,
  tablesContract,
  transactionsContract,
  existingContract,
  indexesContract,
  migrationsContract,
  policiesContract,
  proceduresContract,
  writersContract,
  sizesContract,
  longPagesContract,
  generatedContract,
  routinesContract,
  rulesContract,
  totalsContract,
  rightsContract,
]

// One file, because each PGlite takes seconds to start.
describe.each(targets)('%s', (_, target) => {
  let bench
  beforeAll(async () => void (bench = await openBench(target)))
  afterAll(() => bench.close())
  for (const contract of contracts) contract(() => bench)
})
