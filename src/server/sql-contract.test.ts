import { afterAll, beforeAll, describe } from 'vitest'
import { openBench, POSTGRES_URL } from './testing/databases.js'
import { savingContract } from './testing/saving.contract.js'

const targets = [['PGlite', ':memory:'], ...(POSTGRES_URL ? [['PostgreSQL', POSTGRES_URL]] : [])]
const contracts = [savingContract]

// One file, because each PGlite takes seconds to start.
describe.each(targets)('%s', (_, target) => {
  let bench
  beforeAll(async () => void (bench = await openBench(target)))
  afterAll(() => bench.close())
  for (const contract of contracts) contract(() => bench)
})
