import { writeFileSync } from 'node:fs'
import { cpus, loadavg } from 'node:os'
import { parseArgs } from 'node:util'
import { measureCliffs, measureGrid, measureImport, measureLayout } from './browser/measure.js'
import { openSite, type Site } from './browser/site.js'
import { runJob } from './node/run-job.js'
import { measureSizes } from './size/measure.js'
import { CLIFFS, IMPORT_SIZE, IMPORTS, IN_BROWSER, IN_NODE, LAYOUTS, SIZES } from './support/measures.js'
import { buildPackage, writeData } from './support/prepare.js'
import { comparison, GOAL_SIZE, growth, importTimes } from './support/report.js'
import { Results, type Side } from './support/results.js'

const PARTS = ['size', 'node', 'browser', 'layouts', 'cliffs', 'import']
const USAGE = `Usage: npm run bench -- [--part ${PARTS.join('|')}]... [--rows N]... [--rounds N] [--json FILE]
Rows are a multiple of 10 from 20000 up.`

/** Each job, and the peers that do it too. */
const NODE_JOBS = {
  load: ['table-core', 'arrays'],
  sortText: ['arrays'],
  sortPrice: ['arrays'],
  filter: ['arrays'],
  distinct: ['arrays'],
  live: ['tanstack-db'],
}

function refuse(reason: string): never {
  console.error(`${reason}\n${USAGE}`)
  process.exit(2)
}

function readOptions() {
  const options = {
    part: { type: 'string', multiple: true, default: PARTS },
    rows: { type: 'string', multiple: true, default: ['100000', '1000000'] as string[] },
    rounds: { type: 'string', default: '3' },
    json: { type: 'string' },
  } as const
  try {
    return parseArgs({ options }).values
  } catch (error) {
    return refuse((error as Error).message)
  }
}

const options = readOptions()
const parts = options.part
const sizes = options.rows.map(Number).sort((a, b) => a - b)
const rounds = Number(options.rounds)
for (const part of parts) if (!PARTS.includes(part)) refuse(`There is no part '${part}'.`)
if (!sizes.every((size) => size >= 20_000 && size % 10 === 0))
  refuse(`Cannot run ${options.rows.join(' and ')} rows.`)
if (!(Number.isInteger(rounds) && rounds > 0)) refuse(`Cannot run ${options.rounds} rounds.`)

/** A cliff shows as a tenfold difference, which takes fewer rounds to see. */
const roundsOf = (part: string): number => (part === 'cliffs' ? Math.ceil(rounds / 3) : rounds)

const results = new Results()
const started = performance.now()
const seconds = (): string => ((performance.now() - started) / 1000).toFixed(0)

/** Contenders take turns, and each round reverses their order, so that a noisy minute falls on all of them. */
async function compare(
  part: string,
  run: (size: number, inTurn: (peers: string[]) => [Side, string][]) => Promise<void>,
): Promise<void> {
  for (let round = 0; round < roundsOf(part) && parts.includes(part); round++) {
    for (const size of sizes) {
      console.error(`${seconds()} s: ${part}, round ${round + 1} of ${roundsOf(part)}, ${size} rows`)
      await run(size, (peers) => {
        const all = ['rowbind', ...peers].map((name, i): [Side, string] => [i === 0 ? 'ours' : 'peer', name])
        return round % 2 === 0 ? all : all.reverse()
      })
    }
  }
}

async function measureInBrowser(site: Site): Promise<void> {
  await compare('browser', async (size, inTurn) => {
    for (const [side, name] of inTurn(['ag-grid']))
      results.add(side, size, await site.visit(name, size, measureGrid))
  })
  await compare('layouts', async (size, inTurn) => {
    const scroll = (layout: 'plain' | 'tree' | 'wrapped') =>
      site.visit('layouts', size, (page) => measureLayout(page, layout))
    for (const [side] of inTurn(['plain'])) {
      const plain = side === 'peer' ? await scroll('plain') : undefined
      results.add(side, size, {
        tree: plain ?? (await scroll('tree')),
        wrapped: plain ?? (await scroll('wrapped')),
      })
    }
  })
  await compare('cliffs', async (size) => {
    // Memory does not vary as times do, and takes long to measure.
    const isFirst = results.median('ours', size, 'editGrowth') === undefined
    for (const job of ['edits', 'largeGroup', ...(isFirst ? ['memory'] : [])])
      results.add('ours', size, runJob('cliffs', job, size))
    results.add('ours', size, await site.visit('cliffs', size, (page) => measureCliffs(page, isFirst)))
  })
  for (let round = 0; round < rounds && parts.includes('import'); round++) {
    for (const { name } of IMPORTS)
      results.add(
        'ours',
        IMPORT_SIZE,
        await site.visit('import', IMPORT_SIZE, (page) => measureImport(page, name)),
      )
  }
}

const loadBefore = loadavg()[0]!
await buildPackage()
const dataSizes = [
  ...(parts.some((part) => part !== 'size' && part !== 'import') ? sizes : []),
  ...(parts.includes('import') ? [IMPORT_SIZE] : []),
]
dataSizes.forEach(writeData)
if (parts.includes('size')) {
  const { ours, peer } = await measureSizes()
  results.add('ours', GOAL_SIZE, ours)
  results.add('peer', GOAL_SIZE, peer)
}
await compare('node', async (size, inTurn) => {
  for (const [job, peers] of Object.entries(NODE_JOBS))
    for (const [side, name] of inTurn(peers)) results.add(side, size, runJob(name, job, size))
})
if (['browser', 'layouts', 'cliffs', 'import'].some((part) => parts.includes(part))) {
  const site = await openSite(dataSizes)
  await measureInBrowser(site).finally(site.close)
}

const tables = sizes.toReversed().flatMap((size) => {
  const rows = `${size.toLocaleString('en-US')} rows`
  return [
    parts.includes('node') && comparison(`In Node, ${rows}`, IN_NODE, results, size),
    parts.includes('browser') && comparison(`In Chromium, ${rows}`, IN_BROWSER, results, size),
    parts.includes('layouts') && comparison(`Trees and wrapped rows, ${rows}`, LAYOUTS, results, size),
  ]
})
if (parts.includes('size')) tables.push(comparison('Gzip JS and CSS', SIZES, results, GOAL_SIZE))
if (parts.includes('cliffs')) tables.push(growth(CLIFFS, results, sizes))
if (parts.includes('import')) tables.push(importTimes(results))
console.log(`\n${tables.filter(Boolean).join('\n\n')}\n`)
console.log(
  `Medians of ${rounds} rounds (${roundsOf('cliffs')} for cliffs) in ${seconds()} s. Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}. ` +
    `Load average ${loadBefore.toFixed(1)} before and ${loadavg()[0]!.toFixed(1)} after.`,
)
if (options.json) writeFileSync(options.json, JSON.stringify(results))
