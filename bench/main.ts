import { writeFileSync } from 'node:fs'
import { cpus, loadavg } from 'node:os'
import { parseArgs } from 'node:util'
import { startPostgres } from '../scripts/soak/postgres.js'
import { measureCliffs, measureGrid, measureImport, measureLayout } from './browser/measure.js'
import { openSite, type Site } from './browser/site.js'
import { CLIFF_JOBS, COLUMN_ENGINES, CONTENDERS, NODE_JOBS, NODE_RUNS } from './node/runs.js'
import { runJob } from './node/run-job.js'
import { measureSizes } from './size/measure.js'
import { SOURCES } from './support/lines.js'
import {
  CLIFFS,
  IMPORT_SIZE,
  IMPORTS,
  IN_BROWSER,
  IN_NODE,
  LAYOUTS,
  SIZES,
  WIRE,
} from './support/measures.js'
import { buildPackage, writeData } from './support/prepare.js'
import { besideEach, comparison, growth, importTimes, NO_ROWS, SOURCE_TITLES } from './support/report.js'
import { Results, type Side } from './support/results.js'
import { filledOf, measureWire, savedOf } from './wire/measure.js'

const PARTS = ['size', 'node', 'wire', 'browser', 'layouts', 'cliffs', 'import']
const JOBS = [...NODE_JOBS, ...CLIFF_JOBS]
const USAGE = `Usage: npm run bench -- [--part ${PARTS.join('|')}]... [--rows N]... [--rounds N] [--json FILE]
  [--source ${SOURCES.join('|')}]... [--contender ${CONTENDERS.join('|')}]...
  [--job ${JOBS.join('|')}]...
Rows are a multiple of 10 from 20000 up. Contenders and jobs are those that run in Node.`

function refuse(reason: string): never {
  console.error(`${reason}\n${USAGE}`)
  process.exit(2)
}

function readOptions() {
  const options = {
    part: { type: 'string', multiple: true, default: PARTS },
    rows: { type: 'string', multiple: true, default: ['100000', '1000000'] as string[] },
    source: { type: 'string', multiple: true, default: [...SOURCES] as string[] },
    contender: { type: 'string', multiple: true, default: CONTENDERS },
    job: { type: 'string', multiple: true, default: JOBS },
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
const sources = SOURCES.filter((source) => options.source.includes(source))
const choices = { part: PARTS, source: SOURCES as readonly string[], contender: CONTENDERS, job: JOBS }
for (const option of ['part', 'source', 'contender', 'job'] as const)
  for (const name of options[option])
    if (!choices[option].includes(name)) refuse(`There is no ${option} '${name}'.`)
if (!sizes.every((size) => size >= 20_000 && size % 10 === 0))
  refuse(`Cannot run ${options.rows.join(' and ')} rows.`)
if (!(Number.isInteger(rounds) && rounds > 0)) refuse(`Cannot run ${options.rounds} rounds.`)

/** A cliff shows as a tenfold difference, which takes fewer rounds to see. */
const roundsOf = (part: string): number => (part === 'cliffs' ? Math.ceil(rounds / 3) : rounds)

const resultsOf = { json: new Results(), code: new Results() }
/** Whatever is measured with one source of rows alone is filed under JSON. */
const results = resultsOf.json
const started = performance.now()
const seconds = (): string => ((performance.now() - started) / 1000).toFixed(0)

/** Contenders take turns, and each round reverses their order, so that a noisy minute falls on all of them. */
async function compare(
  part: string,
  run: (size: number, inTurn: (peers: string[]) => [Side, string][], round: number) => Promise<void>,
): Promise<void> {
  for (let round = 0; round < roundsOf(part) && parts.includes(part); round++) {
    for (const size of sizes) {
      console.error(`${seconds()} s: ${part}, round ${round + 1} of ${roundsOf(part)}, ${size} rows`)
      await run(
        size,
        (peers) => {
          const all = ['rowbind', ...peers].map((name, i): [Side, string] => [
            i === 0 ? 'ours' : 'peer',
            name,
          ])
          return round % 2 === 0 ? all : all.reverse()
        },
        round,
      )
    }
  }
}

async function measureInBrowser(site: Site): Promise<void> {
  await compare('browser', async (size, inTurn) => {
    for (const source of sources)
      for (const [side, name] of inTurn(['ag-grid']))
        resultsOf[source].add(side, size, await site.visit(name, size, (page) => measureGrid(page, source)))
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
  await compare('cliffs', async (size, _, round) => {
    // Memory does not vary as times do, and takes long to measure.
    const isFirst = round === 0
    for (const job of CLIFF_JOBS)
      if (options.job.includes(job) && (isFirst || job !== 'memory'))
        results.add('ours', size, runJob('cliffs', job, { size, source: 'json' }))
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
  ...(parts.some((part) => !['size', 'wire', 'import'].includes(part)) ? sizes : []),
  ...(parts.includes('import') ? [IMPORT_SIZE] : []),
]
dataSizes.forEach(writeData)
if (parts.includes('size')) {
  const { ours, peer } = await measureSizes()
  results.add('ours', NO_ROWS, ours)
  results.add('peer', NO_ROWS, peer)
}
await compare('node', async (size, _, round) => {
  const runs = NODE_RUNS.filter(
    ({ contender, job }) => options.contender.includes(contender) && options.job.includes(job),
  )
  for (const source of sources)
    for (const { side, contender, job } of round % 2 === 0 ? runs : runs.toReversed())
      resultsOf[source].add(side, size, runJob(contender, job, { size, source }))
})
let database: string | undefined
await compare('wire', async (size, inTurn) => {
  const sides = inTurn(['by hand']).map(([side]) => side)
  for (const [side, samples] of await measureWire((database ??= await startPostgres()), size, sides))
    results.add(side, size, samples)
})
if (['browser', 'layouts', 'cliffs', 'import'].some((part) => parts.includes(part))) {
  const site = await openSite(dataSizes)
  await measureInBrowser(site).finally(site.close)
}

const tables = sizes.toReversed().flatMap((size) => {
  const rows = `${size.toLocaleString('en-US')} rows`
  return [
    ...(parts.includes('node') ? sources : []).flatMap((source) => {
      const input = `${rows} ${SOURCE_TITLES[source]}`
      return [
        comparison(`In Node, ${input}`, IN_NODE, resultsOf[source], size),
        besideEach(`Column engines, ${input}`, IN_NODE, resultsOf[source], size, COLUMN_ENGINES),
      ]
    }),
    parts.includes('wire') &&
      comparison(`Over HTTP, ${filledOf(size)} rows filled and ${savedOf(size)} saved`, WIRE, results, size),
    ...(parts.includes('browser') ? sources : []).map((source) =>
      comparison(`In Chromium, ${rows} ${SOURCE_TITLES[source]}`, IN_BROWSER, resultsOf[source], size),
    ),
    parts.includes('layouts') && comparison(`Trees and wrapped rows, ${rows}`, LAYOUTS, results, size),
  ]
})
for (const source of parts.includes('node') && sizes.length > 1 ? sources : [])
  tables.push(growth(`In Node, ${SOURCE_TITLES[source]}`, IN_NODE, resultsOf[source], sizes))
if (parts.includes('size')) tables.push(comparison('Gzip JS and CSS', SIZES, results, NO_ROWS))
if (parts.includes('cliffs')) tables.push(growth('No cliffs', CLIFFS, results, sizes))
if (parts.includes('import')) tables.push(importTimes(results))
console.log(`\n${tables.filter(Boolean).join('\n\n')}\n`)
console.log(
  `Medians of ${rounds} rounds (${roundsOf('cliffs')} for cliffs) in ${seconds()} s. Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}. ` +
    `Load average ${loadBefore.toFixed(1)} before and ${loadavg()[0]!.toFixed(1)} after.`,
)
if (options.json) writeFileSync(options.json, JSON.stringify(resultsOf))
