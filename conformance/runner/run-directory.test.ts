import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { ownDirectories, runDirectory } from './run-directory.js'

test.each(ownDirectories.map((directory) => [basename(directory), directory]))(
  'answers as ADO.NET does: %s',
  async (_, directory) => {
    const { passed, failures } = await runDirectory(directory)
    expect(failures).toEqual([])
    expect(passed).toBeGreaterThan(50)
  },
)

test('a wrong answer, an unknown op and a broken line each count as a failure', async () => {
  const root = mkdtempSync(join(tmpdir(), 'rowbind-cases-'))
  onTestFinished(() => rmSync(root, { recursive: true }))
  const scenario = (id, step) =>
    JSON.stringify({ id, schema: { tables: [] }, steps: [{ on: 'ds', ...step }] })
  mkdirSync(join(root, 'scenarios'))
  writeFileSync(
    join(root, 'scenarios', 'cases.jsonl'),
    [
      scenario('right', { op: 'hasChanges', expect: false }),
      scenario('wrong', { op: 'hasChanges', expect: true }),
      scenario('unknown', { op: 'juggle', expect: null }),
      '{',
    ].join('\n'),
  )
  expect(await runDirectory(join(root, 'scenarios'))).toEqual({
    passed: 1,
    failures: [
      'wrong: step 0 (hasChanges on ds): expected true, got false',
      expect.stringMatching(/^unknown: .*unknown op 'juggle'/),
      expect.stringMatching(/^cases.jsonl:4: /),
    ],
  })
})
