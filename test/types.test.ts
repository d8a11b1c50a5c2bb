import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'

function compile(project, ...flags) {
  const tsc = 'node_modules/typescript/bin/tsc'
  return spawnSync(process.execPath, [tsc, '--project', project, ...flags], { encoding: 'utf8' }).stdout
}

test(
  'each mistake in the .test-d files fails to compile, and nothing else does',
  { timeout: 180_000 },
  () => {
    expect(compile('tsconfig.types.json')).toBe('')
  },
)

test(
  'a schema of 50 tables with 30 columns each takes the compiler a modest amount of work',
  { timeout: 180_000 },
  () => {
    const types = ['string', 'int32', 'decimal', 'date', 'boolean']
    const columns = Array.from({ length: 28 }, (_, i) => `C${i}: { type: '${types[i % 5]}' }`).join(', ')
    const each = (line, from = 0) => Array.from({ length: 50 - from }, (_, i) => line(i + from)).join('\n')
    const program = `
    import { BindingSource, DataSet, defineSchema } from 'rowbind'
    const ds = new DataSet(defineSchema({
      tables: { ${each((t) => `T${t}: { columns: { Id: { type: 'int32' }, Up: { type: 'int32' }, ${columns} }, primaryKey: ['Id'] },`)} },
      relations: { ${each((t) => `R${t}: { parent: { table: 'T${t - 1}', columns: ['Id'] }, child: { table: 'T${t}', columns: ['Up'] } },`, 1)} },
    }))
    ${each((t) => `ds.tables.T${t}.add({ Id: 1, C0: 'a' }).getParentRow('R${t}')!.C1 = new BindingSource(ds, 'T${t - 1}.R${t}').current!.C6`, 1)}
    // @ts-expect-error
    ds.tables.T49.find(1)!.C28`
    mkdirSync('node_modules/.cache', { recursive: true })
    const folder = resolve(mkdtempSync('node_modules/.cache/types-'))
    onTestFinished(() => rmSync(folder, { recursive: true }))
    writeFileSync(join(folder, 'large.mts'), program)
    writeFileSync(
      join(folder, 'tsconfig.json'),
      JSON.stringify({ extends: resolve('tsconfig.json'), files: ['large.mts'], include: [] }),
    )

    const report = compile(folder, '--extendedDiagnostics')
    expect(report).not.toContain('error')
    // Unlike the time, this count is the same on every machine.
    expect(Number(/Instantiations:\s+(\d+)/.exec(report)[1])).toBeLessThan(2_000_000)
  },
)
